"""What the macros of the platforms share."""

load("@bazel_lib//:modelled.bzl", "has_type")

_INPUTS = ["additional_contents", "additional_linker_inputs", "deps", "frameworks", "infoplists", "provisioning_profile", "resources", "test_host"]
_SINGLE = ["additional_contents", "provisioning_profile", "test_host"]

def _labels(kwargs, names):
    labels = []
    for name in [each for each in names if not has_type(kwargs.get(each), "NoneType")]:
        value = kwargs[name]
        if has_type(value, "dict") or has_type(value, "tuple"):
            labels += list(value)
        else:
            labels += [value] if name in _SINGLE else value
    return labels

def _bundle(symbol, name, kwargs):
    """Declares the bundle that holds a test's code, and gives its name."""
    bundle = name + ".__internal__.__test_bundle"
    kind = "_%s_bundle" % symbol.replace("_", "_internal_", 1)
    model.target(kind, name = bundle, deps = _labels(kwargs, _INPUTS), tags = ["manual"], testonly = True, visibility = kwargs.get("visibility"))
    model.may_declare(bundle, bundle + ".zip", "%s.zip" % (kwargs.get("bundle_name") or name))
    return bundle

def _run(symbol, name, bundle, kwargs):
    model.taken(symbol)(name = name, **(kwargs | {"deps": [bundle]}))

def bundled_test(symbol):
    return lambda name, **kwargs: _run(symbol, name, _bundle(symbol, name, kwargs), kwargs)

def bundled_test_suite(symbol):
    """Each runner gets a test of its own, and all share one bundle."""

    def macro(name, runners = [], **kwargs):
        bundle = _bundle(symbol, name, kwargs)
        tests = {"%s_%s" % (name, str(each).split(":")[-1]): each for each in runners}
        for test, runner in tests.items():
            _run(symbol, test, bundle, kwargs | {"runner": runner})
        native.test_suite(name = name, tests = tests.keys(), tags = kwargs.get("tags"), visibility = kwargs.get("visibility"))

    return macro
