"""A model of the functions that describe the parts of a toolchain's configuration."""

def _part(type_name, **defaults):
    """Gives a function whose parameters are the fields, in this order."""
    return lambda *args, **kwargs: struct(type_name = type_name, **(defaults | dict(zip(defaults, args)) | kwargs))

action_config = _part("action_config", action_name = None, enabled = False, tools = [], flag_sets = [], implies = [])
artifact_name_pattern = _part("artifact_name_pattern", category_name = None, prefix = None, extension = None)
env_entry = _part("env_entry", key = None, value = None, expand_if_available = None)
env_set = _part("env_set", actions = None, env_entries = [], with_features = [])
feature = _part("feature", name = None, enabled = False, flag_sets = [], env_sets = [], requires = [], implies = [], provides = [])
feature_set = _part("feature_set", features = [])
flag_group = _part("flag_group", flags = [], flag_groups = [])
flag_set = _part("flag_set", actions = [], with_features = [], flag_groups = [])
make_variable = _part("make_variable", name = None, value = None)
tool = _part("tool", path = None, with_features = [], execution_requirements = [], tool = None)
tool_path = _part("tool_path", name = None, path = None)
variable_with_value = _part("variable_with_value", name = None, value = None)
with_feature_set = _part("with_feature_set", features = [], not_features = [])
