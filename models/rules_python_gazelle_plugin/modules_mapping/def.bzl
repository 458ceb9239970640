"""A model of `modules_mapping`."""

modules_mapping = rule(
    UNKNOWN,
    attrs = {
        "exclude_patterns": attr.string_list(),
        "include_stub_packages": attr.bool(),
        "modules_mapping_name": attr.string(),
        "skip_private_shared_objects": attr.bool(),
        "wheels": attr.label_list(allow_files = True, mandatory = True),
    },
)
