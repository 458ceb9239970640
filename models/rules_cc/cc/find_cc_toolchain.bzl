"""A model of the way to the C++ toolchain. The toolchain itself is a stand-in."""

def find_cc_toolchain(ctx, *, mandatory = True):
    return model.cc_toolchain(ctx, mandatory)

def find_cpp_toolchain(ctx):
    return find_cc_toolchain(ctx)

def use_cc_toolchain(mandatory = True):
    return [config_common.toolchain_type(model.taken("CC_TOOLCHAIN_TYPE"), mandatory = mandatory)]
