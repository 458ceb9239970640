"""A model of `proto_lang_toolchain`."""

load("@rules_proto//proto:defs.bzl", _rule = "proto_lang_toolchain")

def proto_lang_toolchain(name, toolchain_type = None, exec_compatible_with = [], target_compatible_with = [], **kwargs):
    """With a type, it also declares the toolchain that offers it."""
    _rule(name = name, toolchain_type = toolchain_type, **kwargs)
    if toolchain_type:
        native.toolchain(
            name = name + "_toolchain",
            exec_compatible_with = exec_compatible_with,
            target_compatible_with = target_compatible_with,
            toolchain = name,
            toolchain_type = toolchain_type,
        )
