"""A model of `refresh_compile_commands`. The rule set has no releases to take symbols from."""

def refresh_compile_commands(name, *_patterns, **kwargs):
    """The `targets` are patterns for a later call of Bazel. Forks are common and add arguments, so none is refused."""
    shared = {each: kwargs.get(each) for each in ["tags", "target_compatible_with", "testonly", "visibility"]}
    model.target("py_binary", name = name, **shared)
    model.may_declare(name, name + ".py", name + ".check_python_version.py", name + ".zip")
