"""A model of `ts_proto_library`."""

load("@bazel_lib//lib:write_source_files.bzl", "write_source_files")
load("//ts/private:modelled.bzl", "is_at_least")

_library = model.taken("ts_proto_library", kind = "js_library")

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

def ts_proto_library(name, node_modules, deps = [], copy_files = True, proto_srcs = None, files_to_copy = None, **kwargs):
    """`NAME.copy` writes the generated typings to the source folder, and tests that they are fresh."""
    needed = ["%s/@bufbuild/%s" % (node_modules, each) for each in ["protobuf", "protoc-gen-es"]]
    _library(name = name, deps = deps + needed, **kwargs)
    model.may_declare(name, "_%s.gen_*" % name, "_%s_protoc" % name)
    if not copy_files:
        return
    model.may_declare(name, "_%s.filegroup" % name, "_%s.directory" % name)
    files = {each: "_%s_dirpath" % each for each in files_to_copy or _typings(proto_srcs, kwargs)}
    for path in files.values():
        model.target("directory_path", name = path, deps = [name], testonly = kwargs.get("testonly"))
    write_source_files(name = name + ".copy", files = files)
