"""The macros of Aspect's rules for Python."""

_binary = model.taken("py_binary")
_layers = model.taken("py_image_layer")
_pytest_main = model.taken("py_pytest_main")
_test = model.taken("py_test")

def _resolutions(labels):
    """Maps each virtual package to the label that provides it."""
    return struct(
        resolutions = labels,
        override = lambda overrides, **_kwargs: _resolutions(labels | overrides),
        to_label_keyed_dict = lambda: {label: name for name, label in labels.items()},
    )

def _from_requirements(base, requirement_fn = lambda name: name):
    return _resolutions({name: requirement_fn(name) for name in base} if model.is_known(base) else {})

resolutions = struct(empty = lambda: _resolutions({}), from_requirements = _from_requirements)

def _with_environment(declare, name, resolutions = None, **kwargs):
    if model.is_known(resolutions) and hasattr(resolutions, "to_label_keyed_dict"):
        resolutions = resolutions.to_label_keyed_dict()
    declare(name = name, resolutions = resolutions, **kwargs)
    model.target("_py_venv_binary", name = name + ".venv", deps = [name], tags = ["manual"], testonly = kwargs.get("testonly"))
    model.may_declare(name, "_" + name + ".find_main", name + ".pytest_paths", name + ".pytest_main*", "__test__" + name + ".*")

def py_binary(name, **kwargs):
    _with_environment(_binary, name, **kwargs)

def py_test(name, **kwargs):
    _with_environment(_test, name, **(kwargs | {"testonly": True}))

def py_pytest_main(name, py_library = None, **kwargs):
    """The library holds one generated file, which tests name as their `main`."""
    main = name + ".py" if name.startswith("__") and name.endswith("__") else "__test__%s__.py" % name
    model.target("_py_pytest_main", name = name + "_template", outs = [main], tags = kwargs.get("tags"), visibility = kwargs.get("visibility"))
    model.may_declare(name, name + ".py")
    _pytest_main(name = name, srcs = [main], **kwargs)

def py_image_layer(name, binary, layer_groups = {}, **kwargs):
    """Declares an archive for each group of files, and gives their names."""
    shared = {key: kwargs.get(key) for key in ["tags", "testonly", "visibility"]}
    archives = [name + "_" + group for group in layer_groups | {"interpreter": "", "packages": "", "default": ""}]
    _layers(name = name, binary = binary, srcs = archives, **kwargs)
    for archive in archives:
        model.target("tar", name = archive, deps = [binary], **shared)
        model.may_declare(archive, archive + ".t*")
    model.may_declare(name, name + ".manifest*", name + "_manifests", name + ".*.manifest.spec")
    return archives
