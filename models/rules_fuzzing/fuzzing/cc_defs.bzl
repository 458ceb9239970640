"""A model of `cc_fuzz_test`, and of the targets that surround any fuzzed binary."""

load("@rules_cc//cc:defs.bzl", "cc_binary")

def fuzzing_decoration(
        name,
        raw_binary,
        engine,
        corpus = None,
        dicts = None,
        instrument_binary = True,
        define_regression_test = True,
        test_size = None,
        test_tags = None,
        test_timeout = None):
    binary = name + "_bin"
    inputs = [raw_binary, name + "_corpus"] + ([] if engine == None else [engine])
    model.target("fuzzing_corpus", name = name + "_corpus", deps = corpus, testonly = True)
    if dicts:
        model.target("fuzzing_dictionary", name = name + "_dict", deps = dicts, testonly = True)
        inputs.append(name + "_dict")
    unbuilt = {"tags": ["manual"], "testonly": True}
    model.target("fuzzing_binary" if instrument_binary else "fuzzing_binary_uninstrumented", name = binary, deps = inputs, **unbuilt)
    model.target("fuzzing_launcher", name = name + "_run", deps = [binary], **unbuilt)
    model.target("oss_fuzz_package", name = name + "_oss_fuzz", deps = [binary], **unbuilt)
    if define_regression_test:
        model.target("fuzzing_regression_test", name = name, deps = [binary], size = test_size, tags = test_tags, timeout = test_timeout)

def cc_fuzz_test(name, corpus = None, dicts = None, engine = None, size = None, tags = None, timeout = None, **kwargs):
    cc_binary(name = name + "_raw_", tags = ["manual"], **kwargs)
    fuzzing_decoration(name, name + "_raw_", engine, corpus, dicts, test_size = size, test_tags = (tags or []) + ["fuzz-test"], test_timeout = timeout)
