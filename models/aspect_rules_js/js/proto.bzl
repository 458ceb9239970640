"""A model of `js_proto_toolchain`."""

_generator = model.taken("js_proto_toolchain")

def js_proto_toolchain(name, **kwargs):
    """A `toolchain` comes with the generator."""
    _generator(name = name, **kwargs)
    native.toolchain(name = name + "_toolchain", toolchain = name, toolchain_type = Label("//js/toolchains:protoc_plugin"))
