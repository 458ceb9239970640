"""A model of `pkg_zip`."""

load(":modelled.bzl", "archive")

_zip = model.taken("pkg_zip")

def pkg_zip(name, **kwargs):
    archive(_zip, name, "zip", kwargs)
