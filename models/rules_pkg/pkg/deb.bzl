"""A model of `pkg_deb`."""

load(":modelled.bzl", "archive")

_deb = model.taken("pkg_deb")

def pkg_deb(name, **kwargs):
    archive(_deb, name, "deb", kwargs)
