"""Models of `swc` and `swc_plugin`."""

load("@bazel_skylib//rules:write_file.bzl", "write_file")

_compile = model.taken("swc")
_plugin = model.taken("swc_plugin")

def _outputs_of(path, options):
    stem, _, ending = path.rpartition(".")
    is_script = ending in ("js", "jsx", "mjs", "cjs") and options.get("allow_js", True)
    if not is_script and (ending not in ("ts", "tsx", "mts", "cts") or stem.endswith(".d")):
        return []
    if options.get("root_dir"):
        stem = stem.removeprefix(options["root_dir"] + "/")
    if options.get("out_dir") not in (None, "", "."):
        stem = options["out_dir"] + "/" + stem
    code = stem + (".%sjs" % ending[0] if ending[0] in "mc" else options.get("default_ext") or ".js")
    wanted = {
        code: code != path,
        code + ".map": options.get("source_maps", False) not in (False, "false", "inline"),
        stem + ".d.ts": options.get("emit_isolated_dts"),
    }
    return [each for each, is_wanted in wanted.items() if is_wanted]

def swc(name, srcs, swcrc = None, **kwargs):
    """Its settings are a file, a dict, or else the package's `.swcrc` if there is one."""
    if model.is_known(swcrc) and type(swcrc) == "dict":
        write_file(name = "_gen_swcrc_" + name, out = name + "_swcrc.json", content = [str(swcrc)])
        swcrc = name + "_swcrc.json"
    elif model.is_known(swcrc) and swcrc == None and native.glob([".swcrc"], allow_empty = True):
        swcrc = ".swcrc"
    _compile(name = name, srcs = srcs, swcrc = swcrc, **kwargs)
    if kwargs.get("output_dir"):
        return
    if model.is_known(srcs) and type(srcs) == "list" and all([model.is_known(each) for each in srcs]):
        model.outputs(name, [out for each in srcs for out in _outputs_of(str(each).rpartition(":")[2], kwargs)])
    else:
        model.may_declare(name, "*.js", "*.mjs", "*.cjs", "*.map", "*.d.ts")

def swc_plugin(name, config = {}, **kwargs):
    """The rule takes its settings as text."""
    _plugin(name = name, config = str(config), **kwargs)
