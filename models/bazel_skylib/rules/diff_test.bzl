"""A model of skylib's `diff_test`."""

load(":modelled.bzl", "FILE", "modelled")

_diff_test = modelled({"file1": FILE, "file2": FILE, "failure_message": attr.string()}, test = True)

def diff_test(name, file1, file2, failure_message = None, **kwargs):
    _diff_test(name = name, file1 = file1, file2 = file2, failure_message = failure_message, **kwargs)
