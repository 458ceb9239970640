"""A model of skylib's `copy_directory`."""

load(":modelled.bzl", "FILE", "modelled")

_copy_directory = modelled({"src": FILE, "out": attr.string(mandatory = True)})

def copy_directory(name, src, out, **kwargs):
    _copy_directory(name = name, src = src, out = out, **kwargs)
