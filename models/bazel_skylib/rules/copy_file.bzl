"""A model of skylib's `copy_file`."""

_plain = model.taken("copy_file")
_executable = model.taken("copy_file", kind = "_copy_xfile")

def copy_file(is_executable = False, **kwargs):
    (_executable if is_executable else _plain)(is_executable = is_executable, **kwargs)
