"""A model of `py_wheel`."""

_wheel = model.taken("py_wheel")

def py_wheel(name, dist_folder = None, **kwargs):
    """One derived target puts the wheel in a folder, and another uploads that."""
    _wheel(name = name, **kwargs)
    shared = {"tags": ["manual"], "testonly": kwargs.get("testonly")}
    model.target("py_wheel_dist", name = name + ".dist", deps = [name], **shared)
    tools = [kwargs["twine"]] if kwargs.get("twine") else []
    if tools or kwargs.get("twine_binary", True):
        kind = "py_binary" if tools else "native_binary"
        model.target(kind, name = name + ".publish", deps = [name + ".dist"] + tools, visibility = kwargs.get("visibility"), **shared)
