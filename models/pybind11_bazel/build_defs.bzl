"""A model of `pybind_extension` and `pybind_library_test`."""

load("@bazel_lib//:modelled.bzl", "is_before")

_binary = model.taken("pybind_extension", kind = "cc_binary")

def _is_before(*release):
    return model.version != None and is_before(model.version, *release)

def pybind_extension(name, **kwargs):
    """The module is `NAME.so`, or `NAME.pyd` on Windows. The plain name leads to the one that fits."""
    _binary(name = name + ".so", **kwargs)
    model.may_declare(name + ".so", name + ".so.*", name + ".pyd.*", name + "_copy_so_to_pyd")

    # Early releases leave these two names to the caller.
    if model.version == None or _is_before(2, 12):
        model.may_declare(name + ".so", name, name + ".pyd")
        return
    shared = {each: kwargs.get(each) for each in ["testonly", "visibility"]}
    model.target("cc_binary", name = name + ".pyd", deps = [name + ".so"], tags = kwargs.get("tags"), **shared)
    native.alias(name = name, actual = select({Label("@platforms//os:windows"): name + ".pyd", "//conditions:default": name + ".so"}), **shared)

_test = model.taken("pybind_library_test")

def pybind_library_test(name, **kwargs):
    _test(name = name, **kwargs)
    model.may_declare(name, name + "_bin", name + "_bin.*")
