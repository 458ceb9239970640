"""A model of `java_image`."""

load("//lang:modelled.bzl", "jvm_image")

def java_image(name, main_class = None, **kwargs):
    jvm_image(native.java_binary, name, main_class = main_class or name + ".binary", **kwargs)
