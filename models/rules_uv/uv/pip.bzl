"""A model of `pip_compile`."""

_compile = model.taken("pip_compile")

def pip_compile(name, requirements_in = None, requirements_txt = None, tags = None, size = None, **kwargs):
    """The requirements may be given as a list of lines, in place of a file."""
    if type(requirements_in) == "list":
        model.target("_write_file", name = "_%s.write" % name, outs = ["_%s.in" % name])
        requirements_in = "_%s.write" % name
    _compile(
        name = name,
        requirements_in = requirements_in or "//:requirements.in",
        requirements_txt = requirements_txt or "//:requirements.txt",
        **kwargs
    )
    native.alias(name = name + ".update", actual = name)
    model.target("pip_compile_test", name = name + "_test", deps = [name], tags = tags, size = size, visibility = kwargs.get("visibility"))
    model.may_declare(name, name + "_diff_test")
