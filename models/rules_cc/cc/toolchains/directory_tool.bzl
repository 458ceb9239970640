"""A model of `cc_directory_tool`."""

load("@bazel_skylib//rules/directory:glob.bzl", "directory_glob")
load(":tool.bzl", "cc_tool")

def cc_directory_tool(name, directory, executable, data = [], exclude = [], allow_empty = False, **kwargs):
    files = "_%s_files" % name
    cc_tool(name = name, src = files, **kwargs)
    directory_glob(name = files, srcs = [executable], allow_empty = allow_empty, data = data, directory = directory, exclude = exclude)
