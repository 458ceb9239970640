"""A model of skylib's `write_file`."""

_plain = model.taken("write_file")
_executable = model.taken("write_file", kind = "_write_xfile")

def write_file(is_executable = False, **kwargs):
    (_executable if is_executable else _plain)(**kwargs)
