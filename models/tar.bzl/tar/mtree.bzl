"""Models of the macros that change an archive's list of entries."""

_mutate = model.taken("mtree_mutate")

def mtree_mutate(name, **kwargs):
    _mutate(name = name, **kwargs)
    model.outputs(name, [name + ".mtree"])

def mutate(**kwargs):
    """The result has the form of skylib's `partial`."""
    return struct(function = mtree_mutate, args = (), kwargs = kwargs)
