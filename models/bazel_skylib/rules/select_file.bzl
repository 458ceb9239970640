"""A model of skylib's `select_file`."""

load(":modelled.bzl", "modelled")

select_file = modelled({"srcs": attr.label(allow_files = True, mandatory = True), "subpath": attr.string(mandatory = True)})
