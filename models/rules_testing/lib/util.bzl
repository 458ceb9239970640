"""A model of the functions that declare the subjects of tests."""

load("@bazel_skylib//rules:write_file.bzl", "write_file")

_UNBUILT = model.taken("PREVENT_IMPLICIT_BUILDING_TAGS")

def merge_kwargs(*kwargs):
    merged = {}
    for key, value in [item for each in kwargs for item in each.items()]:
        merged[key] = merged[key] + value if key in merged else value
    return merged

def helper_target(rule, tags = [], **kwargs):
    rule(tags = tags + _UNBUILT, **kwargs)

def empty_file(name):
    write_file(name = "write_" + name, out = name)
    return name

util = struct(empty_file = empty_file, helper_target = helper_target, merge_kwargs = merge_kwargs)
