"""A model of `kt_jvm_export`."""

load("//private:export.bzl", "declare_export")

_library = model.taken("kt_jvm_export", kind = "kt_jvm_library")

def kt_jvm_export(name, resource_strip_prefix = None, **kwargs):
    """The name is an alias of the jar that is made of the library."""
    declare_export(name, name + "-lib", kwargs)
    kwargs.pop("visibility", None)
    _library(name = name + "-lib", **kwargs)
    model.outputs(name + "-lib", [name + "-lib.jar", name + "-lib-sources.jar"])
