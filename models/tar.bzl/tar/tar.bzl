"""A model of `tar`."""

load("@bazel_lib//:modelled.bzl", "has_type", "may_have_helpers", "with_contents")
load("@bazel_lib//lib:utils.bzl", "propagate_common_rule_attributes")

_tar = model.taken("tar")
_mtree_spec = model.taken("mtree_spec")

def tar(name, mtree = "auto", mutate = None, **kwargs):
    """Unless `mtree` is a label or a list of lines, a rule lists the entries, and `mutate` may add one that changes them."""
    if has_type(mtree, "string") and mtree == "auto":
        mtree = name + "_mtree"
        shared = propagate_common_rule_attributes(kwargs)
        _mtree_spec(name = mtree, srcs = kwargs.get("srcs"), out = mtree + ".txt", **shared)
        if has_type(mutate, "struct"):
            mutate.function(name = name + "__mutated", mtree = mtree, **mutate.kwargs)
            mtree = name + "__mutated"
    elif not has_type(mtree, "string"):
        may_have_helpers(name, "_mtree", "_mtree.txt", "_mtree_tmpl", "_mtree_tmpl.txt")
    _tar(name = name, **with_contents(kwargs | {"mtree": mtree}, "mtree"))
    model.may_declare(name, "_%s.mtree" % name, "_%s.mtree.txt" % name)
