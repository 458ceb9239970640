"""A model of `py3_image`."""

load("//lang:modelled.bzl", "python_image")

py3_image = python_image
