"""A model of `js_rpc_toolchain`."""

_generator = model.taken("js_rpc_toolchain")

def js_rpc_toolchain(name, **kwargs):
    """A `toolchain` comes with the generator."""
    _generator(name = name, **kwargs)
    native.toolchain(name = name + "_toolchain", toolchain = name, toolchain_type = Label("//js/toolchains:protoc_rpc_plugin"))
