"""A model of `container_bundle`."""

load("@bazel_lib//:modelled.bzl", "has_type")

_bundle = model.taken("container_bundle_")

def container_bundle(name, images = {}, tar_output = None, **kwargs):
    """The values of `images` are labels, and one image may have several tags."""
    targets = {each: None for each in images.values()}.keys() if has_type(images, "dict") else UNKNOWN
    _bundle(name = name, images = images, image_targets = targets, tar_output = tar_output or name + ".tar", **kwargs)
