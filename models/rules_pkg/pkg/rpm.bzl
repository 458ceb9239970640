"""A model of `pkg_rpm`."""

load("//pkg/legacy:rpm.bzl", _from_spec = "pkg_rpm")

_from_mappings = model.taken("pkg_rpm")

def pkg_rpm(name, spec_file = None, **kwargs):
    """With a `spec_file` it is an older rule, which has other attributes, and outputs that are targets."""
    if model.is_known(spec_file) and not spec_file:
        _from_mappings(name = name, **kwargs)
        return
    _from_spec(name = name, spec_file = spec_file, **kwargs)
    model.outputs(name, [name + ".rpm"])
    model.may_declare(name, name + "-*.rpm")
