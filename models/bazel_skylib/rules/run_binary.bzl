"""A model of skylib's `run_binary`."""

load(":modelled.bzl", "modelled")

run_binary = modelled({
    "tool": attr.label(allow_files = True, mandatory = True, executable = True, cfg = "exec"),
    "srcs": attr.label_list(allow_files = True),
    "outs": attr.output_list(mandatory = True),
    "args": attr.string_list(),
    "env": attr.string_dict(),
})
