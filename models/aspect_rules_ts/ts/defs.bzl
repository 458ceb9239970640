"""A model of `ts_project`."""

load("@bazel_skylib//lib:partial.bzl", "partial")
load("//ts/private:modelled.bzl", "is_at_least")

_project = model.taken("ts_project")

write_tsconfig_rule = rule(
    UNKNOWN,
    attrs = {"content": attr.string(), "extends": attr.label(allow_files = True), "out": attr.output()},
)

# A `tsconfig` that is a dict overrides these arguments.
_OPTIONS = {
    "allow_js": "allowJs",
    "declaration": "declaration",
    "declaration_dir": "declarationDir",
    "declaration_map": "declarationMap",
    "emit_declaration_only": "emitDeclarationOnly",
    "no_emit": "noEmit",
    "out_dir": "outDir",
    "resolve_json_module": "resolveJsonModule",
    "root_dir": "rootDir",
    "source_map": "sourceMap",
}

def _is_given(value):
    return not model.is_known(value) or value != None

def _default_sources(options):
    endings = ["ts", "tsx"] + (["js", "jsx"] if options.get("allow_js") else []) + (["json"] if options.get("resolve_json_module") else [])
    manifests = ["**/package.json", "**/package-lock.json", "**/tsconfig*.json"]
    return native.glob(["**/*." + each for each in endings], exclude = manifests, allow_empty = True)

def _prefix(folder):
    folder = (folder or "").removeprefix("./")
    return "" if folder in ("", ".") else folder.rstrip("/") + "/"

def _moved(path, folder, options):
    prefix = _prefix(folder)
    return path if prefix and path.startswith(prefix) else prefix + path.removeprefix(_prefix(options.get("root_dir")))

def _outputs_of(path, options, emits_code, emits_types):
    stem, _, ending = path.rpartition(".")
    code = _moved(stem, options.get("out_dir"), options)
    if ending == "json":
        return [code + ".json"] if emits_code and options.get("resolve_json_module") else []
    is_script = ending in ("js", "jsx", "mjs", "cjs") and options.get("allow_js")
    if not is_script and (ending not in ("ts", "tsx", "mts", "cts") or stem.endswith(".d")):
        return []
    flavour = ending[0] if ending[0] in "mc" else ""
    code += ".jsx" if ending.endswith("x") and options.get("preserve_jsx") else ".%sjs" % flavour
    types = "%s.d.%sts" % (_moved(stem, options.get("declaration_dir") or options.get("out_dir"), options), flavour)
    wanted = {
        code: emits_code,
        code + ".map": emits_code and options.get("source_map"),
        types: emits_types,
        types + ".map": emits_types and options.get("declaration_map"),
    }
    return [each for each, is_wanted in wanted.items() if is_wanted]

def _paths_in(files):
    """Gives None unless all the files are known."""
    if not model.is_known(files) or type(files) not in ("list", "tuple") or not all([model.is_known(each) for each in files]):
        return None
    return [str(each).rpartition(":")[2] for each in files]

def _declare_outputs(name, srcs, options, emits_code, emits_types):
    paths = _paths_in(srcs)
    if paths == None:
        model.may_declare(name, "*.js", "*.jsx", "*.mjs", "*.cjs", "*.map", "*.d.ts", "*.d.mts", "*.d.cts")
    model.outputs(name, [out for path in paths or [] for out in _outputs_of(path, options, emits_code, emits_types) if out != path])
    if (options.get("composite") or options.get("incremental")) and (emits_code or emits_types):
        model.outputs(name, [options.get("ts_build_info_file") or name + ".tsbuildinfo"])
    if not is_at_least(3):
        assets = _paths_in(options.get("assets", [])) or []
        model.outputs(name, [out for path in assets for out in [_moved(path, options.get("out_dir"), options)] if out != path])

def _transpile(transpiler, **kwargs):
    if model.is_known(transpiler) and type(transpiler) == "struct":
        partial.call(transpiler, **kwargs)
    else:
        transpiler(**kwargs)
    return kwargs["name"]

def _declare_check(name, ending, common):
    native.filegroup(name = name + ending, srcs = [name], **common)
    model.target("_build_test", name = name + ending + "_test", deps = [name + ending], tags = common["tags"], visibility = common["visibility"])

def ts_project(name, srcs = None, tsconfig = None, transpiler = None, declaration_transpiler = None, **kwargs):
    """What a transpiler writes is not an output of tsc, whose check of the types then gets a test of its own."""
    common = {"tags": kwargs.get("tags", []), "testonly": kwargs.get("testonly"), "visibility": kwargs.get("visibility")}
    options = dict(kwargs)
    if not _is_given(tsconfig):
        tsconfig = "tsconfig.json"
    elif model.is_known(tsconfig) and type(tsconfig) == "dict":
        given = tsconfig.get("compilerOptions", {})
        options.update({key: given[option] for key, option in _OPTIONS.items() if option in given})
        file = "tsconfig_%s.json" % name
        write_tsconfig_rule(name = "_gen_tsconfig_" + name, content = str(tsconfig), extends = kwargs.get("extends"), out = file, **common)
        tsconfig = file
    if not _is_given(srcs):
        srcs = _default_sources(options)

    emits = not options.get("no_emit")
    emits_code = emits and not options.get("emit_declaration_only")
    emits_types = emits and (options.get("declaration") or options.get("emit_declaration_only"))
    has_transpiler = not model.is_known(transpiler) or transpiler not in (None, "tsc", False, "")
    if has_transpiler and (emits_code or not is_at_least(3, 2)):
        kwargs["pretranspiled_js"] = _transpile(transpiler, name = name + "_transpile", srcs = srcs, **common)
        emits_code = False
    if emits_types and _is_given(declaration_transpiler):
        kwargs["pretranspiled_dts"] = _transpile(declaration_transpiler, name = name + "_declarations", srcs = srcs, **common)
        emits_types = False
    _project(name = name, srcs = srcs, tsconfig = tsconfig, **kwargs)
    if has_transpiler and not (model.version and is_at_least(3, 2)):
        model.may_declare(name, name + "_typings")

    if not is_at_least(3, 2):
        _declare_outputs(name, srcs, options, emits_code, emits_types or options.get("composite"))
        model.may_declare(name, "_validate_%s_options" % name)
        if has_transpiler:
            _declare_check(name, "_typecheck", common)
        return
    _declare_outputs(name, srcs, options, emits_code, emits_types)
    if "pretranspiled_dts" in kwargs:
        native.alias(name = name + "_types", actual = name + "_declarations", **common)
    elif emits:
        native.filegroup(name = name + "_types", srcs = [name], **common)
    if not emits_code or not emits_types or (options.get("isolated_typecheck") and is_at_least(3, 6, 1)):
        _declare_check(name, "_typecheck", common)
        if is_at_least(3, 4):
            _declare_check(name, "_transitive_typecheck", common | {"tags": common["tags"] + ["manual"]})
