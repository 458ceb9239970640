"""The rules that make Python libraries of protocol buffers and their services."""

py_proto_library = rule(UNKNOWN, attrs = {"deps": attr.label_list(mandatory = True), "imports": attr.string_list()})

_generate_pb2_grpc_src = rule(
    UNKNOWN,
    attrs = {
        "deps": attr.label_list(mandatory = True),
        "grpc_library": attr.label(),
        "imports": attr.string_list(),
        "py_deps": attr.label_list(mandatory = True),
        "strip_prefixes": attr.string_list(),
    },
)

def py_grpc_library(name, srcs, deps, strip_prefixes = [], **kwargs):
    _generate_pb2_grpc_src(name = name, deps = srcs, py_deps = deps, strip_prefixes = strip_prefixes, **kwargs)
