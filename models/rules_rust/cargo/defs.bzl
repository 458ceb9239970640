"""A model of `cargo_build_script`."""

_run = model.taken("cargo_build_script")

def cargo_build_script(name, **kwargs):
    """The compiled script and its runfiles are private helpers."""
    _run(name = name, **kwargs)
    model.may_declare(name, name + "_", name + "-")
