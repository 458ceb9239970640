"""A model of bazel_lib's `expand_template`."""

load("//:modelled.bzl", "may_have_helpers", "with_contents")

_expand = model.taken("expand_template")

def expand_template(name, **kwargs):
    _expand(name = name, **with_contents(kwargs, "template"))
    may_have_helpers(name, "_tmpl", "_tmpl.txt", ".tmpl", ".tmpl.txt")
