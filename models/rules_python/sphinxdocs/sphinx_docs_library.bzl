"""A model of the rule that groups the sources of Sphinx pages."""

sphinx_docs_library = rule(
    lambda ctx: UNKNOWN,
    attrs = {
        "deps": attr.label_list(),
        "prefix": attr.string(),
        "srcs": attr.label_list(allow_files = True),
        "strip_prefix": attr.string(),
    },
)
