"""A model of `py_image`."""

load("//lang:modelled.bzl", "python_image")

py_image = python_image
