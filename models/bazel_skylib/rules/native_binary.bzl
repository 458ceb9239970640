"""A model of skylib's `native_binary`."""

load(":modelled.bzl", "modelled")

_ATTRS = {
    "src": attr.label(allow_files = True, mandatory = True),
    "data": attr.label_list(allow_files = True),
    "out": attr.string(),
    "env": attr.string_dict(),
}
native_binary = modelled(_ATTRS, executable = True)
native_test = modelled(_ATTRS | {"env_inherit": attr.string_list()}, test = True)
