"""Models of the functions whose results are attributes of `pkg_files`."""

strip_prefix = struct(
    files_only = lambda: ".",
    from_pkg = lambda path = "": path.removeprefix("/"),
    from_root = lambda path = "": "/" + path.removeprefix("/"),
)

def pkg_attributes(mode = None, user = None, group = None, uid = None, gid = None, **kwargs):
    usual = {"gid": gid, "group": group, "mode": mode, "uid": uid, "user": user}
    if not all([model.is_known(value) for value in (kwargs | usual).values()]):
        return UNKNOWN
    return json.encode(kwargs | {key: value for key, value in usual.items() if value not in [None, ""]})
