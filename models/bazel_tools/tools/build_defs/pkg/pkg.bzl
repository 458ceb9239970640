"""A model of the `pkg_tar` that Bazel once had."""

_tar = model.taken("pkg_tar")

def pkg_tar(name, **kwargs):
    _tar(name = name, **kwargs)
    model.outputs(name, [name + ".tar"])
