"""A model of `java_single_jar`, whose kind has changed."""

load("@bazel_skylib//lib:versions.bzl", "versions")

_KIND = "bazel_java_single_jar" if versions.is_at_least("9.4.0", model.version or "") else "java_single_jar"
_single_jar = model.taken("java_single_jar", kind = _KIND)

def java_single_jar(name, output = None, **kwargs):
    _single_jar(name = name, output = output or name + ".jar", **kwargs)
