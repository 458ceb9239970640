"""A model of `cc_tool`, whose kind has changed."""

load("@bazel_skylib//lib:versions.bzl", "versions")

cc_tool = model.taken("cc_tool", kind = "_cc_tool" if versions.is_at_least("0.2.19", model.version or "") else "cc_tool")
