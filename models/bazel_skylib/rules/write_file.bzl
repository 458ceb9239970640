"""A model of skylib's `write_file`."""

load(":modelled.bzl", "OUTPUT", "modelled")

_ATTRS = {"out": OUTPUT, "content": attr.string_list(), "newline": attr.string(values = ["unix", "windows", "auto"], default = "auto")}
_write_file = modelled(_ATTRS)
_write_xfile = modelled(_ATTRS, executable = True)

def write_file(name, out, content = [], is_executable = False, **kwargs):
    (_write_xfile if is_executable else _write_file)(name = name, out = out, content = content, **kwargs)
