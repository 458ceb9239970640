"""A model of skylib's `build_test`."""

_test = model.taken("build_test")
_SHARED = ["compatible_with", "exec_compatible_with", "restricted_to", "target_compatible_with"]

def build_test(name, targets, size = "small", **kwargs):
    """The test reaches its targets through about a hundred genrules at most."""
    if not model.is_known(targets):
        model.may_declare(name, name + "_*__deps", name + "_*__deps.out")
        _test(name = name, targets = targets, size = size, **kwargs)
        return
    distinct = list({target: None for target in targets})
    step = len(distinct) // 100 or 1
    groups = {"%s_%d__deps" % (name, at // step): distinct[at:at + step] for at in range(0, len(distinct), step)}
    for group, srcs in groups.items():
        native.genrule(
            name = group,
            srcs = srcs,
            outs = [group + ".out"],
            cmd = "touch $@",
            tags = ["manual"],
            testonly = True,
            visibility = ["//visibility:private"],
            **{key: kwargs.get(key) for key in _SHARED}
        )
    _test(name = name, targets = None, size = size, **(kwargs | {"data": list(groups)}))
