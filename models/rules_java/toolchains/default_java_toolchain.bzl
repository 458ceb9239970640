"""The macros that declare a Java toolchain and its files."""

_toolchain = model.taken("default_java_toolchain")
_bootclasspath = model.taken("bootclasspath")

def _define(name, prefix, version, **constraints):
    setting = prefix + "_version_setting"
    native.config_setting(name = setting, values = {"java_language_version": version}, visibility = ["//visibility:private"])
    native.toolchain(
        name = prefix + "_definition",
        target_settings = [setting],
        toolchain = name,
        toolchain_type = Label("@bazel_tools//tools/jdk:toolchain_type"),
        **constraints
    )

def default_java_toolchain(name, toolchain_definition = True, exec_compatible_with = [], target_compatible_with = [], **kwargs):
    """A toolchain for the default version of Java is also chosen when no version is asked for."""
    _toolchain(name = name, **kwargs)
    if not toolchain_definition:
        return
    constraints = {"exec_compatible_with": exec_compatible_with, "target_compatible_with": target_compatible_with}
    version = kwargs.get("source_version", "11")
    _define(name, name, version, **constraints)
    if model.is_known(version) and version == "11":
        _define(name, name + "_default", "", **constraints)
    else:
        model.may_declare(name, name + "_default_definition", name + "_default_version_setting")

def java_runtime_files(name, srcs):
    native.filegroup(name = name, srcs = srcs, tags = ["manual"])
    for src in srcs:
        model.target("genrule", name = "gen_" + src, outs = [src], tags = ["manual"])

def bootclasspath(name, **kwargs):
    _bootclasspath(name = name, **kwargs)
    model.outputs(name, [name + ".jar"])
