"""Finds the dependencies that a Cargo.toml names by a path."""

def _settings(folder):
    """Lists each line of a manifest as the parts of its whole key, and its value without blanks."""
    settings, table = [], []
    for line in (model.read("//:" + _joined(folder, "Cargo.toml")) or "").splitlines():
        line = line.partition("#")[0].replace(" ", "").replace("\t", "").replace("'", '"')
        if line.startswith("["):
            table = line.strip("[]").split(".")
        elif "=" in line:
            key, _, value = line.partition("=")
            settings.append((table + key.replace('"', "").split("."), value))
    return settings

def _field(settings, tables, field):
    """Maps each dependency in those tables to one of its fields, in either notation."""
    found = {}
    for key, value in settings:
        if len(key) > 2 and key[-3] in tables and key[-1] == field:
            found[key[-2]] = value.strip('"')
        elif len(key) > 1 and key[-2] in tables:
            for pair in value.strip("{}").split(","):
                if pair.startswith(field + "="):
                    found[key[-1]] = pair.partition("=")[2].strip('"')
    return found

def _joined(folder, path):
    """The result is None for a path that leaves the workspace."""
    parts = []
    for part in (folder + "/" + path).split("/"):
        if part == "..":
            if not parts:
                return None
            parts.pop()
        elif part not in ["", "."]:
            parts.append(part)
    return "/".join(parts)

def local_dependencies(root_manifest, package, tables):
    """Gives the labels of the packages that the manifest of `package` names in those tables."""
    root = str(root_manifest).rpartition("//")[2].replace(":", "/").rpartition("/")[0]
    own = [setting for setting in _settings(package) if setting[0][0] != "workspace"]
    shared = _field([setting for setting in _settings(root) if setting[0][0] == "workspace"], ["dependencies"], "path")
    folders = [_joined(package, path) for path in _field(own, tables, "path").values()]
    folders += [_joined(root, shared[name]) for name in _field(own, tables, "workspace") if name in shared]
    return sorted({"//" + folder: None for folder in folders if folder and folder != package and _is_package(folder)})

def _is_package(folder):
    return any([model.read("//:%s/%s" % (folder, name)) != None for name in ["BUILD.bazel", "BUILD"]])
