"""A model of bazel_lib's `diff_test`."""

load("//:modelled.bzl", "may_have_helpers", "with_contents")

_diff_test = model.taken("diff_test")

def diff_test(name, size = "small", **kwargs):
    _diff_test(name = name, size = size, **with_contents(kwargs, "file2"))
    may_have_helpers(name, ".file2", ".file2.txt")
