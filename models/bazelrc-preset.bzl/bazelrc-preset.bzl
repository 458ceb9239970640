"""A model of `bazelrc_preset`."""

load("@bazel_lib//:modelled.bzl", "with_contents")
load("@bazel_lib//lib:utils.bzl", "propagate_common_rule_attributes")
load("@bazel_lib//lib:write_source_files.bzl", "write_source_file")

_preset = model.taken("bazelrc_preset")

def bazelrc_preset(name, out_file = None, **kwargs):
    _preset(name = name, **with_contents(kwargs, "extra_presets"))
    model.outputs(name, ["_%s.bazelrc" % name])
    write_source_file(name = name + ".update", in_file = name, out_file = out_file or name + ".bazelrc", **propagate_common_rule_attributes(kwargs))
