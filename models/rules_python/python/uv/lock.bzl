"""A model of `lock`."""

_lock = model.taken("lock")

def lock(name, out, tags = [], **kwargs):
    """The lock file is an input once it exists."""
    existing = native.glob([out], allow_empty = True)
    tags = tags + ["manual"]
    _lock(name = name, existing_output = existing[0] if existing else None, tags = tags, **kwargs)
    shared = {"deps": [name], "tags": tags, "testonly": kwargs.get("testonly"), "visibility": kwargs.get("visibility")}
    model.target("_run_locker", name = name + ".run", **shared)
    model.target("py_binary", name = name + ".update", **shared)
    model.may_declare(name, "_" + name + "_gen", name + ".update_gen", name + ".update.py", out + ".new")
