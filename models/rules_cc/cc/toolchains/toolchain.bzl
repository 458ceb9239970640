"""A model of the `cc_toolchain` that is put together from rules."""

load("@bazel_features//:features.bzl", "bazel_features")
load("@bazel_skylib//lib:versions.bzl", "versions")

_toolchain = model.taken("cc_toolchain")
_IS_ONE_RULE = bazel_features.cc.supports_starlarkified_toolchains and versions.is_at_least("0.2.18", model.version or "")

def cc_toolchain(name, **kwargs):
    """Before Bazel 9, private rules turn the parts into a configuration and into groups of files."""
    _toolchain(name = name, **kwargs)
    if _IS_ONE_RULE:
        model.may_declare(name, "_%s_config" % name, "_%s_*_files" % name)
        return
    common = {key: kwargs.get(key) for key in ["tags", "target_compatible_with", "testonly"]} | {"visibility": ["//visibility:private"]}
    config = "_%s_config" % name

    # Here the toolchain holds the parts, so the configuration reaches them through it.
    model.target("cc_toolchain_config", name = config, deps = [name], **common)
    for tool in ["ar", "as", "compiler", "coverage", "dwp", "linker", "objcopy", "strip"]:
        model.target("cc_legacy_file_group", name = "_%s_%s_files" % (name, tool), deps = [config], **common)
