"""A model of `py_console_script_binary`."""

_binary = model.taken("py_console_script_binary")

def py_console_script_binary(name, pkg, main = None, entry_points_txt = None, binary_rule = None, script = None, shebang = None, **kwargs):
    """A generated file calls the entry point, and the caller may choose the rule that runs that file."""
    main = main or name + "_entry_point.py"
    model.target("py_console_script_gen", name = name + "_gen__", deps = [pkg if entry_points_txt == None else entry_points_txt], outs = [main])
    model.may_declare(name, "_" + name + "_gen")
    if binary_rule == None:
        _binary(name = name, pkg = pkg, srcs = [main], **kwargs)
        return
    deps = [pkg] + kwargs.pop("deps", [])
    binary_rule(name = name, srcs = [main], main = main, deps = deps, **kwargs)
