"""A model of `cc_grpc_library`."""

def cc_grpc_library(
        name,
        srcs,
        deps,
        proto_only = False,
        well_known_protos = False,
        generate_mocks = False,
        use_external = False,
        grpc_only = False,
        allow_deprecated = False,
        **kwargs):
    """Without `grpc_only` it also compiles the messages, under names that differ between releases."""
    model.target("cc_proto_library" if proto_only else "cc_library", name = name, deps = srcs + deps, **kwargs)
    model.may_declare(name, "_" + name + "_grpc_codegen")
    if not grpc_only:
        model.may_declare(name, *[start + name + ending for start in ["", "_"] for ending in ["_only", "_cc_proto"]])
