"""A model of `grpc_proto_library`. The other macros of this file are for gRPC's own build."""

load(":cc_grpc_library.bzl", "cc_grpc_library")

def grpc_proto_library(name, srcs = [], deps = [], has_services = True, **kwargs):
    cc_grpc_library(name = name, srcs = srcs, deps = deps, proto_only = not has_services, **kwargs)
