"""The programs of any npm package: `bin.x` runs one in the build, and `bin.x_binary` and `bin.x_test` wrap it."""

load("@aspect_rules_js//js:defs.bzl", "js_binary", "js_run_binary", "js_test")

def _entry_point(name):
    model.target("directory_path", name = name + "__entry_point", tags = ["manual"])
    return ":%s__entry_point" % name

def _run(name, data = [], fixed_args = [], include_npm = False, **kwargs):
    tool = name + "__js_binary"
    js_binary(
        name = tool,
        entry_point = _entry_point(name),
        data = data,
        fixed_args = fixed_args,
        include_npm = include_npm,
        tags = ["manual"],
        testonly = kwargs.get("testonly"),
    )
    js_run_binary(name = name, tool = ":" + tool, **kwargs)

def _wrapper(js_rule):
    def wrap(name, **kwargs):
        # A program's own name may end in `_test` or `_binary`.
        if any([each in kwargs for each in ["outs", "out_dirs", "stdout", "stderr", "exit_code_out"]]):
            _run(name, **kwargs)
        else:
            js_rule(name = name, entry_point = _entry_point(name), **kwargs)

    return wrap

_BY_ENDING = {"_binary": _wrapper(js_binary), "_test": _wrapper(js_test), "_path": UNKNOWN}

def _field(name):
    return _BY_ENDING.get(name[name.rfind("_"):], _run)

bin = model.fields(_field)

def bin_factory(link_root_name):
    """The root of the links changes no target's name."""
    return bin
