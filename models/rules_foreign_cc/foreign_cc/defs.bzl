"""Models of the macros of rules_foreign_cc."""

_meson = model.taken("meson_with_requirements")
_runnable = model.taken("runnable_binary")

def _variant(rule):
    """The named target builds an inner one with another toolchain."""

    def macro(name, **kwargs):
        rule(name = name, **kwargs)
        model.may_declare(name, name + "_")

    return macro

cmake_variant = _variant(model.taken("cmake_variant"))
configure_make_variant = _variant(model.taken("configure_make_variant"))
make_variant = _variant(model.taken("make_variant"))

def meson_with_requirements(name, **kwargs):
    _meson(name = name, **kwargs)
    model.may_declare(name, name + "_", "meson_tool_for_" + name, "built_meson_for_" + name, "built_meson_toolchain_for_" + name)

def runnable_binary(name, binary, match_binary_name = False, tags = [], **kwargs):
    """With `match_binary_name`, the program has the binary's name, and the macro's own is an alias."""
    program = binary if match_binary_name else name
    _runnable(name = program, binary = binary, tags = tags + ["manual"], **kwargs)
    model.may_declare(program, *[name + ending for ending in ["_fg", "_windows_config_setting", "_wrapper", "_wrapper.sh"]])
    if match_binary_name:
        native.alias(name = name, actual = program, tags = tags, testonly = kwargs.get("testonly"), visibility = kwargs.get("visibility"))
