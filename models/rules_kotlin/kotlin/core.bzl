"""A model of `define_kt_toolchain`."""

_settings = model.taken("define_kt_toolchain", kind = "_kt_toolchain")

def define_kt_toolchain(name, exec_compatible_with = None, target_compatible_with = None, target_settings = None, **kwargs):
    """The name is that of the `toolchain`, and a second rule holds the settings."""
    public = ["//visibility:public"]
    _settings(name = name + "_impl", visibility = public, **kwargs)
    native.toolchain(
        name = name,
        toolchain = name + "_impl",
        toolchain_type = Label("//kotlin/internal:kt_toolchain_type"),
        exec_compatible_with = exec_compatible_with,
        target_compatible_with = target_compatible_with,
        target_settings = target_settings,
        visibility = public,
    )
