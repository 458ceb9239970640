"""A model of `cc_image`."""

load("//lang:modelled.bzl", "image_of")

def cc_image(name, base = None, deps = [], layers = [], env = None, binary = None, **kwargs):
    if binary == None:
        binary = name + ".binary"
        native.cc_binary(name = binary, deps = deps + layers, **kwargs)
    image_of("_app_layer", name, binary, base, layers, kwargs)
