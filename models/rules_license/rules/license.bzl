"""A model of `license`."""

_license = model.taken("license")

def license(name, license_text = None, **kwargs):
    """No action reads the text, so a package can do without the default file."""
    if license_text == None:
        model.may_declare(name, "LICENSE")
    _license(name = name, applicable_licenses = [], license_text = "LICENSE" if license_text == None else license_text, testonly = False, **kwargs)
