"""A model of `webpack_bundle` and `webpack_devserver`."""

load("@bazel_lib//:modelled.bzl", "has_type", "is_given")

_bundle = model.taken("webpack_bundle")
_server = model.taken("webpack_devserver")

def _helpers(name, node_modules, packages, entries):
    """Declares the tool and the base configuration, and gives their names."""
    tool, config = "_%s_webpack_binary" % name, "_%s_config" % name
    needed = ["%s/%s" % (node_modules, each) for each in ["webpack", "webpack-cli"] + packages if is_given(node_modules)]
    model.target("js_binary", name = tool, deps = needed, visibility = ["//visibility:public"])
    model.target("_create_base_config", name = config, deps = entries.keys() if has_type(entries, "dict") else entries, tags = ["manual"])
    model.may_declare(name, name + ".webpack.config.*js", "_%s_webpack_*" % name, "_%s_copy_webpack_worker" % name)
    return [tool, config]

def webpack_bundle(name, node_modules = None, entry_points = {}, data = [], **kwargs):
    """A single bundle is an output, named after its entry point. The files of a folder are not."""
    helpers = _helpers(name, node_modules, [], entry_points)
    _bundle(name = name, entry_points = entry_points, data = data + helpers, **kwargs)
    if not is_given(kwargs.get("output_dir")):
        stems = entry_points.values() if has_type(entry_points, "dict") and entry_points else [name]
        model.outputs(name, [stem + ".js" for stem in stems])

def webpack_devserver(name, node_modules = None, entry_points = {}, data = [], **kwargs):
    helpers = _helpers(name, node_modules, ["webpack-dev-server"], entry_points)
    _server(name = name, data = data + helpers, **kwargs)
