"""A model of `package_metadata`. The module is a folder of its repository, so no symbols are taken."""

_package_metadata = rule(UNKNOWN, attrs = {"attributes": attr.label_list(), "purl": attr.string(mandatory = True)})

def package_metadata(name, **kwargs):
    """The package's default metadata may be this very target, so it takes none."""
    _package_metadata(name = name, applicable_licenses = [], **kwargs)
