"""A model of `compile_pip_requirements`."""

_test = model.taken("compile_pip_requirements", kind = "py_test")
_release = [int(part) for part in (model.version or "").split(".")[:2] if part.isdigit()]

def _default_sources(name):
    if not _release:
        return native.glob([name + ".in", "pyproject.toml"], allow_empty = True)
    return [name + ".in" if _release < [0, 27] else "pyproject.toml"]

def compile_pip_requirements(name, requirements_txt = None, visibility = ["//visibility:private"], **kwargs):
    """The name itself stands for the lock file. A test checks that file, and a binary rewrites it."""
    lock = name + ".txt" if requirements_txt == None else requirements_txt
    data = kwargs.get("data")
    model.target("filegroup", name = name, deps = [lock] if data == None else data + [lock], visibility = visibility)
    if not any([kwargs.get(key) for key in ["src", "srcs", "requirements_in"]]):
        kwargs["srcs"] = _default_sources(name)
    has_dot = not _release or _release >= [1, 5]
    test = name + (".test" if has_dot else "_test")
    _test(name = test, requirements_txt = lock, visibility = visibility, **kwargs)
    if has_dot:
        native.alias(name = name + "_test", actual = test, tags = ["manual"])
    model.target("py_binary", name = name + ".update", deps = [test], tags = kwargs.get("tags"), visibility = visibility)
