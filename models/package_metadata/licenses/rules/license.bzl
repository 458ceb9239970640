"""A model of `license`."""

_license = rule(UNKNOWN, attrs = {"kind": attr.label(mandatory = True), "text": attr.label(allow_single_file = True)})

def license(name, **kwargs):
    _license(name = name, applicable_licenses = [], **kwargs)
