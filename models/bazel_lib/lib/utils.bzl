"""Models of the functions whose results macros put into attributes and conditions."""

load("//:modelled.bzl", "is_before")

_OF_RULES = "compatible_with deprecation distribs exec_compatible_with exec_properties features restricted_to tags target_compatible_with testonly toolchains visibility"
_EXECUTION_TAGS = "block-network exclusive external local manual no-cache no-remote no-remote-cache no-remote-exec no-sandbox requires-fakeroot requires-network".split(" ")

def _keeping(names):
    kept = names.split(" ")
    return lambda attrs: {name: value for name, value in attrs.items() if name in kept}

propagate_common_rule_attributes = _keeping(_OF_RULES)
propagate_common_binary_rule_attributes = _keeping(_OF_RULES + " args env output_licenses")
propagate_common_test_rule_attributes = _keeping(_OF_RULES + " args env env_inherit flaky local shard_count size timeout")

def propagate_well_known_tags(tags = []):
    return [tag for tag in tags if tag in _EXECUTION_TAGS or tag[:4] == "cpu:"]

def to_label(param):
    """A label from the root is one of the main repository, and needs no package to be loading."""
    if not model.is_known(param) or type(param) == "Label":
        return param
    return Label("@@" + param) if param[:2] == "//" else native.package_relative_label(param)

def is_external_label(param):
    return to_label(param).workspace_root != ""

def file_exists(path):
    return native.glob([to_label(path).name], allow_empty = True) != []

def glob_directories(include, **kwargs):
    is_file = {path: True for path in native.glob(include, **(kwargs | {"allow_empty": True}))}
    return [path for path in native.glob(include, exclude_directories = 0, **kwargs) if path not in is_file]

def path_to_workspace_root():
    return ".." + "/.." * native.package_name().count("/")

def default_timeout(size, timeout):
    return "short" if (size, timeout) == (None, None) else timeout

def is_bazel_6_or_greater():
    return not is_before(model.bazel_version, 6)

def is_bazel_7_or_greater():
    return not is_before(model.bazel_version, 7)

def is_bzlmod_enabled():
    """Only then is a label's text canonical."""
    return "@@" in str(Label("//:all"))

utils = struct(
    default_timeout = default_timeout,
    file_exists = file_exists,
    glob_directories = glob_directories,
    is_bazel_6_or_greater = is_bazel_6_or_greater,
    is_bazel_7_or_greater = is_bazel_7_or_greater,
    is_bzlmod_enabled = is_bzlmod_enabled,
    is_external_label = is_external_label,
    path_to_workspace_root = path_to_workspace_root,
    propagate_common_binary_rule_attributes = propagate_common_binary_rule_attributes,
    propagate_common_rule_attributes = propagate_common_rule_attributes,
    propagate_common_test_rule_attributes = propagate_common_test_rule_attributes,
    propagate_well_known_tags = propagate_well_known_tags,
    to_label = to_label,
)
