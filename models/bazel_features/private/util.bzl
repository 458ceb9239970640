"""Rule sets load these comparisons with the release of Bazel, although the file is private."""

load("@bazel_skylib//lib:versions.bzl", "versions")

def ge(v):
    return versions.is_at_least(v, model.bazel_version)

def lt(v):
    return not ge(v)
