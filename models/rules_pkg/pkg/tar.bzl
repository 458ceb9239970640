"""A model of `pkg_tar`."""

load(":modelled.bzl", "archive")

_tar = model.taken("pkg_tar")

def pkg_tar(name, **kwargs):
    extension = kwargs.get("extension")
    if model.is_known(extension):
        extension = (extension or "tar").removeprefix(".")
    archive(_tar, name, extension, kwargs)
