"""The rules that make Rust crates of protocol buffers."""

_OPTIONS = {"prost_opts": attr.string_list(), "tonic_opts": attr.string_list()}

rust_prost_library = rule(UNKNOWN, attrs = {"proto": attr.label(mandatory = True)})

rust_prost_toolchain = rule(
    UNKNOWN,
    attrs = _OPTIONS | {
        "compile_well_known_types": attr.bool(default = True),
        "include_transitive_deps": attr.bool(),
        "prost_plugin": attr.label(cfg = "exec", mandatory = True),
        "prost_plugin_flag": attr.string(),
        "prost_runtime": attr.label(mandatory = True),
        "prost_types": attr.label(mandatory = True),
        "proto_compiler": attr.label(cfg = "exec"),
        "tonic_plugin": attr.label(cfg = "exec"),
        "tonic_plugin_flag": attr.string(),
        "tonic_runtime": attr.label(),
    },
)

rust_prost_transform = rule(
    UNKNOWN,
    attrs = _OPTIONS | {
        "crate_name": attr.string(),
        "deps": attr.label_list(),
        "srcs": attr.label_list(allow_files = True),
    },
)
