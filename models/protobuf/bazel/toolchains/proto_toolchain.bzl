"""A model of `proto_toolchain`."""

_compiler = model.taken("proto_toolchain")

def proto_toolchain(name, exec_compatible_with = [], target_compatible_with = [], **kwargs):
    _compiler(name = name, **kwargs)
    native.toolchain(
        name = name + "_toolchain",
        exec_compatible_with = exec_compatible_with,
        target_compatible_with = target_compatible_with,
        toolchain = name,
        toolchain_type = Label("//bazel/private:proto_toolchain_type"),
    )
