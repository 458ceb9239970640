"""The reports on licences, whose outputs have default names."""

_licenses_used = model.taken("licenses_used")
_manifest = model.taken("manifest")

def licenses_used(name, out = None, **kwargs):
    _licenses_used(name = name, out = out or name + ".json", **kwargs)

def manifest(name, out = None, **kwargs):
    _manifest(name = name, out = out or name + ".manifest", **kwargs)
