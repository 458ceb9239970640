"""The functions of a repository of crates. Only Cargo knows what they give, and none declares a target."""

def _from_cargo(*_args, **_kwargs):
    return UNKNOWN

aliases = _from_cargo
all_crate_deps = _from_cargo
crate_edition = _from_cargo

def crate_deps(deps, package_name = None):
    """The real labels also hold each crate's version."""
    if not model.is_known(deps):
        return UNKNOWN
    return [str(Label("//:" + name)) for name in deps]
