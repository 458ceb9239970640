"""A model of `java_fuzz_test`."""

load("@rules_java//java:defs.bzl", "java_binary")
load(":cc_defs.bzl", "fuzzing_decoration")

def java_fuzz_test(name, target_class = None, corpus = None, dicts = None, engine = None, size = None, tags = None, timeout = None, **kwargs):
    """A script starts the Java binary under the fuzzer. A second binary holds only the name of the fuzzed class."""
    manifest = ["Jazzer-Fuzz-Target-Class: " + target_class] if target_class else []
    java_binary(name = name + "_metadata_", create_executable = False, deploy_manifest_lines = manifest, tags = ["manual"])
    java_binary(name = name + "_target_", main_class = "com.code_intelligence.jazzer.Jazzer", tags = ["manual"], **kwargs)
    model.target("jazzer_fuzz_binary", name = name + "_raw_", deps = [name + "_metadata_", name + "_target_"], tags = ["manual"], testonly = kwargs.get("testonly"))
    fuzzing_decoration(name, name + "_raw_", engine, corpus, dicts, test_size = size, test_tags = (tags or []) + ["fuzz-test"], test_timeout = timeout)
