"""The labels of Maven artifacts, and the macros that publish them."""

load("//private:export.bzl", "declare_export")

_jar = model.taken("create_jar")
_library = model.taken("java_export", kind = "java_library")

def _escaped(text):
    return "".join(["_" if each in ".-:$" else each for each in text.elems()])

def artifact(a, repository_name = "maven"):
    """Releases differ in what they make of a packaging or a classifier, so the label is then unknown."""
    if not model.is_known(a) or type(a) != "string" or a.count(":") > 2 or "@" in a:
        return UNKNOWN
    return "@" + repository_name + "//:" + _escaped("_".join(a.split(":")[:2]))

def maven_artifact(a):
    return artifact(a)

def java_plugin_artifact(maven_coords, plugin_class_name, repository_name = "maven"):
    return artifact(maven_coords, repository_name) + "__java_plugin__" + _escaped(plugin_class_name)

def java_export(name, **kwargs):
    """The name is an alias of the jar that is made of the library."""
    declare_export(name, name + "-lib", kwargs)
    _library(name = name + "-lib", **kwargs)
    model.outputs(name + "-lib", ["lib%s-lib.jar" % name, "lib%s-lib-src.jar" % name])

def maven_export(name, lib_name = None, **kwargs):
    declare_export(name, lib_name, kwargs)

def _fragment(export):
    label = str(export)
    if "//" in label and ":" not in label:
        label += ":" + label.rpartition("/")[2]
    return label + ".bom-fragment"

def maven_bom(name, maven_coordinates, java_exports, bom_pom_template = None, dependencies_maven_coordinates = None, dependencies_pom_template = None, **kwargs):
    """A second list, of the dependencies, exists if it has coordinates."""
    fragments = [_fragment(each) for each in java_exports]
    lists = [("_maven_bom", name, bom_pom_template)]
    if dependencies_maven_coordinates:
        lists.append(("_maven_dependencies_bom", name + "-dependencies", dependencies_pom_template))
    for kind, own, template in lists:
        model.target(kind, name = own, deps = fragments + ([template] if template else []), **kwargs)
        model.target("maven_publish", name = own + ".publish", deps = [own], **kwargs)

def create_jar(name, out = None, **kwargs):
    _jar(name = name, **kwargs)
    model.outputs(name, [out.removesuffix(".jar") + ".jar" if out else name + ".jar"])
