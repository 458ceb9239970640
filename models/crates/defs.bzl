"""The functions of a repository of crates. Only Cargo knows all that they give, and none declares a target."""

load(":manifests.bzl", "local_dependencies")

# Only rules_rs has this attribute, and only its lists hold the workspace's own crates.
_ROOTS = [call["cargo_toml"] for call in model.calls if "cargo_toml" in call]

def _from_cargo(*_args, **_kwargs):
    return UNKNOWN

aliases = _from_cargo
crate_deps = _from_cargo
crate_edition = _from_cargo

def all_crate_deps(normal = False, normal_dev = False, *_args, **kwargs):
    if not _ROOTS or kwargs.get("cargo_only"):
        return UNKNOWN
    build = kwargs.get("build")
    wanted = {"build-dependencies": build, "dependencies": normal or not (normal_dev or build), "dev-dependencies": normal_dev}
    package = kwargs.get("package_name") or native.package_name()
    return local_dependencies(_ROOTS[0], package, [table for table in wanted if wanted[table]]) + UNKNOWN
