"""A model of `gomock`."""

_from_source = model.taken("gomock", kind = "_gomock_source")
_by_reflection = model.taken("gomock")

def gomock(name, source = None, **kwargs):
    """Without a source, a generated program inspects the library."""
    if source:
        _from_source(name = name, source = source, **kwargs)
        return
    program = name + "_gomock_prog"
    model.target("_gomock_prog_gen", name = program, outs = [program + ".go"], tags = ["manual"])
    model.target("go_binary", name = program + "_bin", deps = [program + ".go"], tags = ["manual"])
    _by_reflection(name = name, **kwargs)
