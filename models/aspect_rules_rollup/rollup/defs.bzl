"""A model of `rollup`."""

load("@bazel_lib//:modelled.bzl", "has_type", "is_given")

# With a kind, the rule has none of the outputs that were taken.
_bundle = model.taken("rollup", kind = "_rollup")

def rollup(name, node_modules = None, **kwargs):
    """A single bundle is an output, named after its entry point. The files of a folder are not."""
    tool = "_%s_rollup_binary" % name
    model.target("js_binary", name = tool, deps = ["%s/rollup" % node_modules] if is_given(node_modules) else [])
    model.may_declare(name, "_%s_rollup_entry_point" % name)
    _bundle(name = name, **(kwargs | {"rollup": tool}))
    if is_given(kwargs.get("output_dir")):
        return
    entries = kwargs.get("entry_points")
    stems = entries.values() if has_type(entries, "dict") and entries else [name]
    endings = [".js", ".js.map"] if kwargs.get("sourcemap") == "true" else [".js"]
    model.outputs(name, [stem + ending for stem in stems for ending in endings])
