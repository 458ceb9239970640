"""Models of the macros of rules_oci."""

load("@bazel_lib//:modelled.bzl", "is_before", "may_have_helpers", "with_contents")
load("@bazel_lib//lib:utils.bzl", "propagate_common_rule_attributes")

_image = model.taken("oci_image")
_index = model.taken("oci_image_index")

def _declare(rule, name, kwargs, *settings):
    """A setting that is given in place goes into a file first."""
    rule(name = name, **with_contents(kwargs, *settings))
    may_have_helpers(name, *[form % setting for setting in settings for form in ["_write_%s", ".%s.txt"]])

def _digest(name, since, kwargs):
    """Before the release `since`, people declared the digest themselves."""
    may_have_helpers(name, "_index_json", "_index_json_cp", "_index.json")
    if not model.version:
        model.may_declare(name, name + ".digest", name + ".json.sha256")
    elif not is_before(model.version, *since):
        model.target("jq_rule", name = name + ".digest", deps = [name], outs = [name + ".json.sha256"], **propagate_common_rule_attributes(kwargs))

def oci_image(name, **kwargs):
    _declare(_image, name, kwargs, "annotations", "cmd", "entrypoint", "env", "exposed_ports", "labels", "volumes")
    _digest(name, (1, 3, 3), kwargs)

def oci_image_index(name, **kwargs):
    _declare(_index, name, kwargs, "annotations")
    _digest(name, (2, 2), kwargs)

def _with_tags(rule):
    def macro(name, **kwargs):
        _declare(rule, name, kwargs, "remote_tags", "repo_tags")
        may_have_helpers(name, "_write_tags", ".tags.txt")

    return macro

oci_load = _with_tags(model.taken("oci_load"))
oci_push = _with_tags(model.taken("oci_push"))
oci_tarball = _with_tags(model.taken("oci_tarball"))
