"""A model of `license_kind`, to which the package's own licences do not apply."""

_license_kind = model.taken("license_kind")

def license_kind(**kwargs):
    _license_kind(applicable_licenses = [], **kwargs)
