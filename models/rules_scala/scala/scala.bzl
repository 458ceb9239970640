"""The macros that declare one library or test for each source file."""

_library = model.taken("scala_library")
_test = model.taken("scala_test")

def _as_name(path):
    return "".join([each if each.isalnum() or each == "." else "_" for each in path.elems()])

def scala_library_suite(name, srcs = [], exports = [], visibility = None, **kwargs):
    parts = {"%s_lib_%s" % (name, _as_name(each)): each for each in srcs}
    for part, source in parts.items():
        _library(name = part, srcs = [source], exports = exports, visibility = visibility, **kwargs)
    _library(name = name, exports = exports + parts.keys(), visibility = visibility)

def scala_test_suite(name, srcs = [], visibility = None, use_short_names = False, **kwargs):
    tests = ["%s_%s" % (name, at + 1 if use_short_names else "test_suite_" + _as_name(each)) for at, each in enumerate(srcs)]
    for test, source in zip(tests, srcs):
        _test(name = test, srcs = [source], visibility = visibility, **kwargs)
    native.test_suite(name = name, tests = tests, tags = kwargs.get("tags"), visibility = visibility)
