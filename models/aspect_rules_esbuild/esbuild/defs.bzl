"""A model of `esbuild`."""

load("@bazel_skylib//rules:write_file.bzl", "write_file")

_bundle = model.taken("esbuild")

def _is_set(value):
    return not model.is_known(value) or bool(value)

def esbuild(name, config = None, **kwargs):
    """A single bundle is an output, with its source map. The files of a folder are not."""
    if model.is_known(config) and type(config) == "dict":
        write_file(name = "_%s_write_config" % name, out = "_%s_config.mjs" % name, content = [str(config)])
        config = "_%s_config.mjs" % name
    _bundle(name = name, config = config, **kwargs)
    if any([_is_set(kwargs.get(each)) for each in ["entry_points", "output_dir", "splitting"]]):
        return
    output = kwargs.get("output") or name + ".js"
    model.outputs(name, [output])
    sourcemap = kwargs.get("sourcemap", "linked")
    if not model.is_known(sourcemap) or (sourcemap and sourcemap != "inline"):
        model.outputs(name, ["%s.map" % output])
