"""The macros of the hub that `npm_translate_lock` makes, which link the packages of a pnpm lock file."""

load("@aspect_rules_js//npm/private:modelled.bzl", "RELEASE")
load("@bazel_skylib//lib:paths.bzl", "paths")
load("//:lock.bzl", "importers_of")

_PUBLIC = {"tags": ["manual"], "visibility": ["//visibility:public"]}
_STORE = ".aspect_rules_js"
_CALL = model.calls[0] if model.calls else {}

def _setting(name, default):
    value = _CALL.get(name)
    return value if model.is_known(value) and value != None else default

_LOCK = str(_setting("pnpm_lock", ""))

def _package_at(*parts):
    path = paths.normalize("/".join([part for part in parts if part]))
    return "" if path == "." else path

def _root_package():
    given = _setting("root_package", ".")
    if given != ".":
        return given
    return _LOCK.partition("//")[2].partition(":")[0]

_ROOT = _root_package()

def _linked_package(importer, version):
    """Gives the package of the workspace that a version points to, or None."""
    kind, _, path = version.partition(":")
    if kind != "link" and kind.rpartition("@")[2] != "file":
        return None
    package = _package_at(importer, path) if kind == "link" else _package_at(_ROOT, path.partition("(")[0])
    if package.split("/")[0] == ".." or path.startswith("/") or ":" in package:
        return None
    if kind == "link":
        return package

    # A file may also be an archive, and version 5 puts a folder's peers after an underscore.
    parts = package.split("_")
    for count in range(len(parts), 0, -1):
        folder = "_".join(parts[:count])
        if (count == len(parts) or "@" in package[len(folder):]) and model.read("//%s:package.json" % folder) != None:
            return folder
    return None

def _add_hoisted(links):
    """Gives whether it knows all that is hoisted."""
    if "public_hoist_packages" not in _CALL:
        return True

    # A comprehension over an unknown gives an empty dict.
    hoisted = _setting("public_hoist_packages", {})
    if not hoisted or not all([model.is_known(each) for each in hoisted.keys() + hoisted.values()]):
        return False
    for key, packages in hoisted.items():
        name = key[:1] + key[1:].partition("@")[0]
        for package in packages:
            links.get(package, {}).setdefault(name, struct(is_dev = False, package = None))
    return True

def _read_links():
    """Gives `{package: {npm name: link}}`, which is empty if the lock file cannot be read."""
    text = model.read(_LOCK) if _LOCK else None
    left_out = {
        "dependencies": _setting("dev", False),
        "devDependencies": _setting("prod", False) or _setting("no_dev", False),
        "optionalDependencies": _setting("no_optional", False),
    }
    links = {}
    for folder, versions in (importers_of(text or "") or {}).items():
        package = _package_at(_ROOT, folder)
        own = links.setdefault(package, {})
        for (group, name), version in versions.items():
            is_dev = group == "devDependencies"
            if not left_out[group] and not (is_dev and name in own):
                own[name] = struct(is_dev = is_dev, package = _linked_package(package, version))

    # The root package holds the stores, even where it is no project.
    return {_ROOT: {}} | links if links else {}

_LINKS = _read_links()
_KNOWS_HOISTED = _add_hoisted(_LINKS)

def _name_stores():
    """A linked package has one store, which is named after its first link."""
    stores = {}
    used = {}
    for own in _LINKS.values():
        for name, link in own.items():
            if link.package != None and link.package not in stores:
                used[name] = used.get(name, -1) + 1
                stores[link.package] = "%s/node_modules/%s@0.0.%d" % (_STORE, name.replace("/", "+"), used[name])
    return stores

_STORES = _name_stores()

def _default_target_name(package):
    """Release 2 changed the default. Where the release is not known, the package's BUILD file tells."""
    if model.is_known(RELEASE) and RELEASE:
        return "{dirname}" if RELEASE.startswith(("0.", "1.")) else "pkg"
    text = model.read("//%s:BUILD.bazel" % package) or model.read("//%s:BUILD" % package) or ""
    return "{dirname}" if '"pkg"' not in text and 'name = "%s"' % paths.basename(package) in text else "pkg"

def _declare_stores():
    """Only the root package depends on a linked package's target, so only it need see that."""
    for package, store in _STORES.items():
        target = _setting("npm_package_target_name", "") or _default_target_name(package)
        needed = {link.package: None for link in _LINKS.get(package, {}).values() if not link.is_dev}
        deps = ["//%s:%s" % (package, target.replace("{dirname}", paths.basename(package)))]
        deps += [":" + _STORES[each] for each in needed if each not in (None, package)]
        model.target("npm_package_store", name = store, deps = deps, **_PUBLIC)

def _links_of(package):
    # The lock file that was read is the root module's.
    return _LINKS.get(package) if native.repository_name() == "@" else None

def npm_link_all_packages(name = "node_modules", imported_links = [], prod = True, dev = True):
    """Declares a link for each direct dependency, a group for each scope, and one for all."""
    links = _links_of(native.package_name())
    model.may_declare(None, _STORE + "/*")
    if native.package_name() == _ROOT and native.repository_name() == "@":
        _declare_stores()
    if links == None or not _KNOWS_HOISTED or not model.is_known(imported_links) or imported_links:
        model.may_declare(None, name + "/*")
    groups = {name: []}
    for package, link in (links or {}).items():
        target = "%s/%s" % (name, package)
        store = [] if link.package == None else ["//%s:%s" % (_ROOT, _STORES[link.package])]
        model.target("npm_link_package_store", name = target, deps = store, **_PUBLIC)
        native.filegroup(name = target + "/dir", srcs = [":" + target], **_PUBLIC)
        groups[name].append(":" + target)
        if package.startswith("@"):
            groups.setdefault(target.rpartition("/")[0], []).append(":" + target)
    for group, members in groups.items():
        model.target("js_library", name = group, deps = members, **_PUBLIC)

def npm_link_targets(name = "node_modules", package = None, prod = True, dev = True):
    """Lists the links of a package."""
    package = native.package_name() if package == None else package
    links = _links_of(package)
    if links == None:
        return [] if _LINKS and native.repository_name() == "@" else UNKNOWN
    return ["//%s:%s/%s" % (package, name, each) for each, link in links.items() if (dev if link.is_dev else prod)]
