"""The macros of rules_js for Next.js."""

_app = model.taken("nextjs")
_build = model.taken("nextjs_build")
_standalone_build = model.taken("nextjs_standalone_build")
_standalone_server = model.taken("nextjs_standalone_server")

def _may_declare_helpers(name, action):
    model.may_declare(name, action + "_js_info_files", action + "_copy_srcs_to_bin", action + "_runfiles")

def nextjs(name, config = "next.config.mjs", **kwargs):
    """Two servers come with the build."""

    # The description asks for `enable_runfiles`, which the macro sets by itself.
    _app(name = name, config = config, enable_runfiles = None, **kwargs)
    _may_declare_helpers(name, name)
    common = {key: kwargs.get(key) for key in ["tags", "testonly", "visibility"]}
    inputs = [config, kwargs.get("next_js_binary")] + kwargs.get("srcs", []) + kwargs.get("data", []) + kwargs.get("serve_data", [])
    model.target("_js_run_devserver", name = name + ".dev", deps = inputs, **common)
    model.target("_js_run_devserver", name = name + ".start", deps = [name], **common)

def nextjs_build(name, **kwargs):
    """It has the helpers of `js_run_binary`."""
    _build(name = name, **kwargs)
    _may_declare_helpers(name, name)

def nextjs_standalone_build(name, **kwargs):
    """The build runs on a generated configuration, which wraps a copy of the given one."""
    _standalone_build(name = name, **kwargs)
    action = "_%s.next_build" % name
    _may_declare_helpers(name, action)
    model.may_declare(name, action, "_%s.*_config_file" % name, "__original.*", "next.config.mjs")

def nextjs_standalone_server(name, data = [], **kwargs):
    """It also serves the folder `public`."""
    _standalone_server(name = name, data = data + native.glob(["public/**"], allow_empty = True), **kwargs)
    model.may_declare(name, "_%s.js" % name, "_%s.standalone" % name)
