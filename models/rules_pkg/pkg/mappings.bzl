"""Models of the functions whose results are attributes of `pkg_files`."""

strip_prefix = struct(
    files_only = lambda: ".",
    from_pkg = lambda path = "": path.removeprefix("/"),
    from_root = lambda path = "": "/" + path.removeprefix("/"),
)

def pkg_attributes(mode = None, user = None, group = None, uid = None, gid = None, **kwargs):
    usual = {"gid": gid, "group": group, "mode": mode, "uid": uid, "user": user}
    return json.encode(kwargs | {key: value for key, value in usual.items() if not model.is_known(value) or value not in [None, ""]})
