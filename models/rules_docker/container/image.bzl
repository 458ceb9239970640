"""A model of `container_image`."""

load("@bazel_lib//:modelled.bzl", "has_type")

_image = model.taken("container_image")

def container_image(name, **kwargs):
    """The value of an image's label names a file if it starts with `@`."""
    texts = kwargs["labels"].values() if has_type(kwargs.get("labels"), "dict") else []
    files = {each[1:]: None for each in texts if has_type(each, "string") and each.startswith("@")}
    if files:
        kwargs["label_files"] = files.keys()
    _image(name = name, **kwargs)
