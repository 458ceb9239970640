"""The rules for containers, in one file."""

load(":bundle.bzl", _container_bundle = "container_bundle")
load(":image.bzl", _container_image = "container_image")

container_bundle = _container_bundle
container_image = _container_image
