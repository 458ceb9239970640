"""A model of `rust_image`."""

load("@rules_rust//rust:defs.bzl", "rust_binary")
load("//lang:modelled.bzl", "image_of")

def rust_image(name, base = None, deps = [], layers = [], env = None, binary = None, **kwargs):
    if binary == None:
        binary = name + "_binary"
        rust_binary(name = binary, deps = deps + layers, **kwargs)
    image_of("_app_layer", name, binary, base, layers, kwargs, separator = "_")
