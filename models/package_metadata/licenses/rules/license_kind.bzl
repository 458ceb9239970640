"""A model of `license_kind`."""

_license_kind = rule(UNKNOWN, attrs = {"full_name": attr.string(mandatory = True), "identifier": attr.string(mandatory = True)})

def license_kind(name, **kwargs):
    _license_kind(name = name, applicable_licenses = [], **kwargs)
