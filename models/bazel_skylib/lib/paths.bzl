"""A model of skylib's functions on Unix paths."""

def _basename(p):
    return p[p.rfind("/") + 1:]

def _dirname(p):
    slash = p.rfind("/")
    return "/" if slash == 0 else p[:max(slash, 0)].rstrip("/")

def _is_absolute(path):
    return path[:1] == "/" or (len(path) > 2 and path[1] == ":")

def _join(path, *others):
    for part in others:
        glue = "/" if path and path[-1] != "/" else ""
        path = part if _is_absolute(part) else path + glue + part
    return path

def _normalize(path):
    slashes = len(path) - len(path.lstrip("/"))
    kept = []
    for part in path.split("/"):
        if part == ".." and kept and kept[-1] != "..":
            kept.pop()
        elif part not in ("", ".") and not (slashes and part == ".."):
            kept.append(part)
    return "/" * (2 if slashes == 2 else min(slashes, 1)) + "/".join(kept) or "."

def _is_normalized(str, look_for_same_level_references = True):
    parts = str.split("/")
    return ".." not in parts and not (look_for_same_level_references and "." in parts)

def _parts_below(path, start):
    inner = _normalize(path).split("/")
    outer = [part for part in _normalize(start).split("/") if part != "."]
    if path[:1] == "/" and _normalize(start) == "/":
        outer = [""]
    if (path[:1] == "/") != (start[:1] == "/") or inner[:len(outer)] != outer:
        return None
    return inner[len(outer):]

def _relativize(path, start):
    parts = _parts_below(path, start)
    if parts == None:
        fail("`%s` does not lie below `%s`" % (path, start))
    return "/".join(parts)

def _starts_with(path_a, path_b):
    return not path_b or _parts_below(path_a, path_b) != None

def _split_extension(p):
    name = _basename(p)
    cut = len(name) - name.rfind(".") if name.rfind(".") > 0 else 0
    return (p[:len(p) - cut], p[len(p) - cut:])

def _replace_extension(p, new_extension):
    return _split_extension(p)[0] + new_extension

paths = struct(
    basename = _basename,
    dirname = _dirname,
    is_absolute = _is_absolute,
    is_normalized = _is_normalized,
    join = _join,
    normalize = _normalize,
    relativize = _relativize,
    replace_extension = _replace_extension,
    split_extension = _split_extension,
    starts_with = _starts_with,
)
