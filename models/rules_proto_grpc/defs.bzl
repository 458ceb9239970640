"""The rules for C++, Go, Java and Python. Each language was a folder until release 5, and is a module since."""

load("@bazel_lib//:modelled.bzl", "is_given")

_ATTRIBUTES = {
    "extra_plugins": attr.label_list(cfg = "exec"),
    "extra_protoc_args": attr.string_list(),
    "extra_protoc_files": attr.label_list(allow_files = True),
    "options": attr.string_list_dict(),
    "output_mode": attr.string(),
    "prefix_path": attr.string(),
    "protos": attr.label_list(mandatory = True),
    "verbose": attr.int(),
}
_SHARED = ["tags", "target_compatible_with", "testonly", "visibility"]

cpp_grpc_compile = rule(UNKNOWN, attrs = _ATTRIBUTES)
cpp_proto_compile = rule(UNKNOWN, attrs = _ATTRIBUTES)
go_grpc_compile = rule(UNKNOWN, attrs = _ATTRIBUTES)
go_proto_compile = rule(UNKNOWN, attrs = _ATTRIBUTES)
java_grpc_compile = rule(UNKNOWN, attrs = _ATTRIBUTES)
java_proto_compile = rule(UNKNOWN, attrs = _ATTRIBUTES)
python_grpc_compile = rule(UNKNOWN, attrs = _ATTRIBUTES)
python_proto_compile = rule(UNKNOWN, attrs = _ATTRIBUTES)

def _library(kind, compile, inputs, helpers = []):
    """`NAME_pb` holds the generated code. The real macros pass over an argument that they do not know."""

    def macro(name, **kwargs):
        shared = {each: kwargs[each] for each in _SHARED if each in kwargs}
        compile(name = name + "_pb", **({each: kwargs[each] for each in _ATTRIBUTES if each in kwargs} | shared))
        deps = [name + "_pb"]
        for each in inputs:
            if is_given(kwargs.get(each)):
                deps += kwargs[each]
        model.target(kind, name = name, deps = deps, **shared)
        model.may_declare(name, *[each % name for each in helpers])

    return macro

cpp_grpc_library = _library("cc_library", cpp_grpc_compile, ["deps"], ["%s_pb_hdrs", "%s_pb_srcs"])
cpp_proto_library = _library("cc_library", cpp_proto_compile, ["deps"], ["%s_pb_hdrs", "%s_pb_srcs"])
go_grpc_library = _library("go_library", go_grpc_compile, ["deps", "go_deps"])
go_proto_library = _library("go_library", go_proto_compile, ["deps", "go_deps"])
java_grpc_library = _library("java_library", java_grpc_compile, ["deps", "exports"], ["lib%s.jar", "lib%s-src.jar"])
java_proto_library = _library("java_library", java_proto_compile, ["deps", "exports"], ["lib%s.jar", "lib%s-src.jar"])
python_grpc_library = _library("py_library", python_grpc_compile, ["data", "deps"])
python_proto_library = _library("py_library", python_proto_compile, ["data", "deps"])

cc_grpc_library = cpp_grpc_library
cc_proto_library = cpp_proto_library
py_grpc_library = python_grpc_library
py_proto_library = python_proto_library
