"""A model of `js_run_binary`."""

_run_binary = model.taken("js_run_binary")

def js_run_binary(name, **kwargs):
    """Its helpers gather the sources and the tool's files."""
    _run_binary(name = name, **kwargs)
    helpers = ["_js_info_files", "_js_filegroup", "_copy_srcs_to_bin", "_runfiles", "_runfiles_lib"]
    model.may_declare(name, *[name + each for each in helpers])
