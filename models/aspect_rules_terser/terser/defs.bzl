"""A model of `terser`."""

load("@bazel_lib//:modelled.bzl", "is_given")

_minify = model.taken("terser")

def terser(name, node_modules = None, **kwargs):
    """It runs the terser of `node_modules`."""
    tool = "_%s_terser_binary" % name
    model.target("js_binary", name = tool, deps = ["%s/terser" % node_modules] if is_given(node_modules) else [])
    model.may_declare(name, "_%s_terser_runner.cjs" % name, "_%s_copy_terser_runner" % name)
    _minify(name = name, **(kwargs | {"terser": tool}))
