"""A model of the older way to the C++ toolchain."""

def find_cpp_toolchain(ctx):
    return model.cc_toolchain(ctx, True)
