"""A model of skylib's `build_test`."""

load(":modelled.bzl", "modelled")

_empty_test = modelled({"data": attr.label_list(allow_files = True)}, test = True)

def build_test(name, targets, size = "small", **kwargs):
    """The real one reaches its targets through genrules, whose names vary with its version."""
    if not targets:
        fail("`targets` is empty")
    _empty_test(name = name, data = targets, size = size, **kwargs)
