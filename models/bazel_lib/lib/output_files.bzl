"""A model of `make_output_files`."""

_files = model.taken("make_output_files")

def make_output_files(name, **kwargs):
    _files(name = name, **kwargs)
    return native.package_relative_label(name)
