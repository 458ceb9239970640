"""A model of the `pkg_tar` that Bazel once had."""

load("@rules_pkg//pkg:tar.bzl", _full_tar = "pkg_tar")

_tar = model.taken("pkg_tar")

# Older releases of Bazel had these arguments too, which live on in rules_pkg.
_FORMER = "deps empty_dirs empty_files extension files include_runfiles mode modes mtime owner ownername ownernames owners portable_mtime remap_paths strip_prefix symlinks".split(" ")

def pkg_tar(name, **kwargs):
    if any([each in kwargs for each in _FORMER]):
        _full_tar(name = name, **kwargs)
        return
    _tar(name = name, **kwargs)
    model.outputs(name, [name + ".tar"])
