"""A model of `package_info`, to which the package's own licences do not apply."""

_package_info = model.taken("package_info")

def package_info(**kwargs):
    _package_info(**(kwargs | {"applicable_licenses": [], "testonly": False}))
