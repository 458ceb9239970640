"""A model of `jest_test`."""

_test = model.taken("jest_test")

def _snapshot_files(snapshots, ending):
    if snapshots == True:
        return native.glob(["**/__snapshots__/**"], allow_empty = True)
    given = [snapshots] if type(snapshots) == "string" else snapshots
    files = [each for each in given if str(each).endswith(ending)]
    folders = [each for each in given if each not in files and type(each) == "string" and ":" not in each]
    return files + native.glob([each.rstrip("/") + "/**" for each in folders], allow_empty = True)

def jest_test(name, node_modules = None, data = [], snapshots = False, snapshots_ext = ".snap", **kwargs):
    """It runs the jest of `node_modules`. With snapshots, a second target updates them."""
    packages = ["jest-cli"] + (["jest-junit"] if kwargs.get("auto_configure_reporters", True) else [])
    needed = ["%s/%s" % (node_modules, each) for each in packages if node_modules]
    if snapshots not in (False, None):
        needed += _snapshot_files(snapshots, snapshots_ext)
    _test(name = name, data = data + needed, **kwargs)
    model.may_declare(name, "_%s_jest_entrypoint" % name, "_%s_bazel_*" % name)
    if snapshots != False:
        _test(name = name + "_update_snapshots", data = data + needed, **(kwargs | {"tags": kwargs.get("tags", []) + ["manual"]}))
        model.may_declare(name, name + "_ref_snapshots*", name + "_update_snapshots_*")
