"""A model of skylib's `copy_file`."""

load(":modelled.bzl", "FILE", "OUTPUT", "modelled")

_ATTRS = {"src": FILE, "out": OUTPUT, "is_executable": attr.bool(), "allow_symlink": attr.bool()}
_copy_file = modelled(_ATTRS)
_copy_xfile = modelled(_ATTRS, executable = True)

def copy_file(name, src, out, is_executable = False, **kwargs):
    (_copy_xfile if is_executable else _copy_file)(name = name, src = src, out = out, is_executable = is_executable, **kwargs)
