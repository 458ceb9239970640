"""The macros of rules_js that make and link npm packages."""

_package = model.taken("npm_package")
_link = model.taken("npm_link_package")
_stamp = model.taken("stamped_package_json", kind = "jq_rule")

def npm_package(name, **kwargs):
    """It may come with a program that publishes it, and with an archive."""
    _package(name = name, **kwargs)
    model.may_declare(name, name + "_files")
    derived = {"deps": [name], "tags": ["manual"], "testonly": kwargs.get("testonly"), "visibility": kwargs.get("visibility")}
    if kwargs.get("publishable"):
        model.target("js_binary", name = name + ".publish", **derived)
    elif "publishable" not in kwargs and (model.version or "1.").startswith("1."):
        model.may_declare(name, name + ".publish")
    if kwargs.get("packable"):
        model.target("_run_binary", name = name + ".pack", outs = [name + ".tgz"], **derived)
        model.may_declare(name + ".pack", name + ".pack_js_info_files", name + ".pack_copy_srcs_to_bin")

def npm_link_package(name, src = None, deps = {}, root_package = "", link = True, **kwargs):
    """Before release 3, a call without `src` links to the store that a call in the root package declares."""
    store = ".aspect_rules_js/" + name
    if model.is_known(src) and src == None:
        store = "//%s:%s" % (root_package, store)
    else:
        model.target(
            "npm_package_store",
            name = store,
            deps = [src] + (list(deps) if type(deps) == "dict" else []),
            tags = ["manual"],
            testonly = kwargs.get("testonly"),
            visibility = ["//visibility:public"],
        )
    if not link:
        return None
    _link(name = name, src = store, deps = deps, **kwargs)
    native.filegroup(
        name = name + "/dir",
        srcs = [":" + name],
        tags = ["manual"],
        testonly = kwargs.get("testonly"),
        visibility = kwargs.get("visibility", ["//visibility:public"]),
    )
    return ":" + name

def stamped_package_json(name, **kwargs):
    """It reads the package's own `package.json`."""
    _stamp(name = name, srcs = ["package.json"], **kwargs)
