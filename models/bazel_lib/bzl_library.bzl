"""A model of bazel_lib's `bzl_library`."""

_library = model.taken("bzl_library")

def bzl_library(name, compatible_with = None, target_compatible_with = None, **kwargs):
    """Starlark files suit every platform, whatever the caller says."""
    _library(name = name, **kwargs)
    model.may_declare(name, name + ".doc_extract*", name + ".docs-as-proto")
