"""A model of `scala_image`."""

load("@rules_scala//scala:scala.bzl", "scala_binary")
load("//lang:modelled.bzl", "jvm_image")

def scala_image(name, **kwargs):
    jvm_image(scala_binary, name, **kwargs)
