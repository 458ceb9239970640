"""The Java macros of contrib_rules_jvm. Each may add tests that lint, where the workspace has set those up."""

load("@rules_jvm_external//:defs.bzl", _java_export = "java_export")

def _allow_linters(name):
    model.may_declare(name, name + "-checkstyle", name + "-pmd", name + "-spotbugs")

def _linted(declare):
    def macro(name, **kwargs):
        declare(name = name, **kwargs)
        _allow_linters(name)

    return macro

java_binary = _linted(model.taken("java_binary"))
java_junit5_test = _linted(model.taken("java_junit5_test"))
java_library = _linted(model.taken("java_library"))
java_test = _linted(model.taken("java_test"))

def java_export(name, **kwargs):
    _java_export(name = name, **kwargs)
    _allow_linters(name + "-lib")

def java_test_suite(name, srcs, runner = None, package = None, test_suffixes = ["Test.java"], test_suffixes_excludes = [], **kwargs):
    """Each source with a test's ending is a test that is named by its path. The other sources make a library."""
    tests = [src for src in srcs if src.endswith(tuple(test_suffixes)) and not src.endswith(tuple(test_suffixes_excludes))]
    others = [src for src in srcs if src not in tests]
    visibility, tags, deps = kwargs.pop("visibility", None), kwargs.get("tags", []), kwargs.pop("deps", None)
    kwargs.pop("library_attributes", None)
    if deps == None:
        deps = []
    library = name + "-test-lib"
    if others:
        if model.is_known(deps) and type(deps) == "list":
            own = ["//%s:%s" % (native.package_name(), library), ":" + library, library]
            deps = [dep for dep in deps if dep not in own]
        shared = {key: kwargs.get(key) for key in ["data", "plugins", "resources"]}
        java_library(name = library, srcs = others, deps = deps, tags = tags, testonly = True, visibility = visibility, **shared)
        deps = deps + [library]
    names = [src.rpartition(".")[0] for src in tests]
    for test, src in zip(names, tests):
        java_junit5_test(name = test, srcs = [src], deps = deps, visibility = ["//visibility:private"], **kwargs)
    native.test_suite(name = name, tests = names, tags = tags + ["manual"], visibility = visibility)
    model.may_declare(name, *[start + name + "-test-" + part + "-lib*" for start in ["", "lib"] for part in ["deps", "runtime-deps"]])
