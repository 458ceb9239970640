"""A model of skylib's rule for groups of Starlark files."""

StarlarkLibraryInfo = provider(fields = ["srcs", "transitive_srcs"])

def _group(ctx):
    files = depset(ctx.files.srcs + ctx.files.deps)
    return [DefaultInfo(files = files), StarlarkLibraryInfo(srcs = ctx.files.srcs, transitive_srcs = files)]

bzl_library = rule(_group, attrs = {name: attr.label_list(allow_files = [".bzl", ".scl"]) for name in ["srcs", "deps"]})
