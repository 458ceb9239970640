"""Models of the macros that name a path within a generated folder, and give its label."""

_path = model.taken("make_directory_path")

def make_directory_path(name, **kwargs):
    _path(name = name, **kwargs)
    return native.package_relative_label(name)

def make_directory_paths(name, dict, **kwargs):
    wanted = [(folder, path) for folder, paths in dict.items() for path in (paths if type(paths) == "list" else [paths])]
    return [make_directory_path("%s_%d" % (name, at), directory = folder, path = path, **kwargs) for at, (folder, path) in enumerate(wanted)]
