"""A model of the way to the C++ toolchain. The toolchain itself is not known."""

def use_cc_toolchain(mandatory = True):
    return [config_common.toolchain_type(model.taken("CC_TOOLCHAIN_TYPE"), mandatory = mandatory)]
