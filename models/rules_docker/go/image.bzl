"""A model of `go_image`."""

load("@rules_go//go:def.bzl", "go_binary")
load("//lang:modelled.bzl", "image_of")

def go_image(name, base = None, deps = [], layers = [], env = None, binary = None, **kwargs):
    if binary == None:
        binary = name + ".binary"
        go_binary(name = binary, deps = deps + layers, **kwargs)
    image_of("_app_layer", name, binary, base, layers, kwargs)
