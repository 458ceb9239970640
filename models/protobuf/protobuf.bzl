"""The old macros that take .proto files as their sources."""

def _generating(symbol, kind, endings):
    """Older releases declare each generated file as an output."""
    library = model.taken(symbol)

    def macro(name, **kwargs):
        library(name = name, **kwargs)
        srcs, deps = kwargs.get("srcs", []), kwargs.get("deps", [])
        generator = name + "_genproto"
        model.target(
            kind,
            name = generator,
            deps = srcs + [dep + "_genproto" for dep in deps],
            testonly = kwargs.get("testonly"),
            visibility = ["//visibility:public"],
        )
        files = srcs if model.is_known(srcs) and type(srcs) == "list" else ["*"]
        model.may_declare(generator, *[src.removeprefix(":").removesuffix(".proto") + ending for src in files if type(src) == "string" for ending in endings])

    return macro

_PYTHON = ["_pb2.py", "_pb2_grpc.py"]

cc_proto_library = _generating("cc_proto_library", "proto_gen", [".pb.cc", ".pb.h", ".grpc.pb.cc", ".grpc.pb.h"])
internal_py_proto_library = _generating("internal_py_proto_library", "_proto_gen", _PYTHON)
py_proto_library = _generating("py_proto_library", "proto_gen", _PYTHON)
