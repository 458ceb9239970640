"""What the image macros of the languages share."""

load("@bazel_lib//:modelled.bzl", "has_type", "is_given")
load("@rules_python//python:defs.bzl", "py_binary")

_ENDINGS = ["-layer.tar", ".digest", ".executable", ".json", ".json.sha256", ".tar"]

def image_of(kind, name, binary, base, layers, kwargs, separator = "."):
    """Declares the image of a program. Each of the `layers` is an image too, under its number."""
    below = [base] if is_given(base) else []
    shared = {each: kwargs.get(each) for each in ["tags", "testonly", "visibility"]}
    inputs = [binary] + below + layers + (kwargs["data"] if is_given(kwargs.get("data")) else [])
    model.target(kind, name = name, deps = inputs, outs = [name + each for each in _ENDINGS], **shared)
    numbers = range(len(layers) if has_type(layers, "list") else 10)
    model.may_declare(name, *["%s%s%d*" % (name, separator, each) for each in numbers])

def python_image(name, base = None, deps = [], layers = [], env = None, **kwargs):
    py_binary(name = name + ".binary", deps = deps + layers, **({"main": name + ".py"} | kwargs))
    image_of("_app_layer", name, name + ".binary", base, layers, kwargs)

def jvm_image(declare, name, base = None, deps = [], layers = [], env = None, classpath_as_file = None, **kwargs):
    declare(name = name + ".binary", deps = deps + layers, **kwargs)
    image_of("jar_app_layer", name, name + ".binary", base, layers, kwargs)
