"""A model of skylib's `expand_template`."""

load(":modelled.bzl", "FILE", "OUTPUT", "modelled")

expand_template = modelled({"template": FILE, "out": OUTPUT, "substitutions": attr.string_dict(mandatory = True)})
