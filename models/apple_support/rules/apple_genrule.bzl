"""A model of `apple_genrule`."""

_inner = model.taken("apple_genrule")

def apple_genrule(name, executable = False, **kwargs):
    """A plain genrule makes the output executable."""
    if not executable:
        _inner(name = name, **kwargs)
        return
    draft = kwargs["outs"][0] + ".nonexecutable"
    _inner(name = name + "_nonexecutable", **(kwargs | {"outs": [draft], "visibility": ["//visibility:private"]}))
    common = {key: kwargs.get(key) for key in ["outs", "tags", "target_compatible_with", "testonly", "visibility"]}
    native.genrule(name = name, srcs = [draft], cmd = "cp $< $@", executable = True, **common)
