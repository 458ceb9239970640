"""A model of `ts_proto_library`."""

load("@aspect_rules_js//js:defs.bzl", "js_library")
load("@bazel_lib//:modelled.bzl", "is_given")
load("@bazel_lib//lib:write_source_files.bzl", "write_source_files")
load("//ts/private:modelled.bzl", "is_at_least")

# The taken symbol is open, so `js_library` checks all arguments but these, which go to the compiler.
_TOOLS = ["protoc", "protoc_gen_connect_es", "protoc_gen_connect_query", "protoc_gen_es"]
_OPTIONS = ["gen_connect_es", "gen_connect_query", "gen_connect_query_service_mapping", "has_services", "protoc_gen_options"]

def _typings(proto_srcs, options):
    if proto_srcs == None:
        proto_srcs = native.glob(["**/*.proto"], allow_empty = True)
    has_services = options.get("gen_connect_es", options.get("has_services", not is_at_least(3, 5, 2)))
    endings = ["_pb.d.ts"] + (["_connect.d.ts"] if has_services else [])
    files = [each.removesuffix(".proto") + ending for ending in endings for each in proto_srcs]
    if options.get("gen_connect_query"):
        for each, services in options.get("gen_connect_query_service_mapping", {}).items():
            files += ["%s-%s_connectquery.d.ts" % (each.removesuffix(".proto"), service) for service in services]
    return files

def ts_proto_library(name, node_modules, proto = None, deps = [], copy_files = True, proto_srcs = None, files_to_copy = None, **kwargs):
    """`NAME.copy` writes the generated typings to the source folder, and tests that they are fresh."""
    runtime, plugin = ["%s/@bufbuild/%s" % (node_modules, each) for each in ["protobuf", "protoc-gen-es"]]
    inputs = [each for each in [proto, plugin] + [kwargs.get(tool) for tool in _TOOLS] if is_given(each)]
    rest = {key: value for key, value in kwargs.items() if key not in _TOOLS + _OPTIONS}
    js_library(name = name, srcs = inputs, deps = deps + [runtime], **rest)
    model.may_declare(name, "_%s.gen_*" % name, "_%s_protoc" % name)
    if not copy_files:
        return
    model.may_declare(name, "_%s.filegroup" % name, "_%s.directory" % name)
    files = {each: "_%s_dirpath" % each for each in files_to_copy or _typings(proto_srcs, kwargs)}
    for path in files.values():
        model.target("directory_path", name = path, deps = [name], testonly = kwargs.get("testonly"))
    write_source_files(name = name + ".copy", files = files)
