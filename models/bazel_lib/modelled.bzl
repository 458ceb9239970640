"""What the models of bazel_lib, and of the rule sets that build on it, share."""

def has_type(value, name):
    """An unknown value has no type here, so that asking is no guess."""
    return model.is_known(value) and type(value) == name

def is_given(value):
    return not model.is_known(value) or bool(value)

def as_text(value):
    """A text such as `:8080` must not pass for a label, so it gets quotes."""
    return repr(value) if model.is_known(value) else value

def _lines(content):
    return [as_text(each) for each in (content if type(content) == "list" else content.keys() + content.values())]

def with_contents(kwargs, *names):
    """These arguments are a label, or a file's content as a list or a dict."""
    return kwargs | {name: _lines(kwargs[name]) for name in names if has_type(kwargs.get(name), "list") or has_type(kwargs.get(name), "dict")}

def is_before(version, *release):
    """Whether a version such as `2.0.0-rc1` is older than the release with these numbers."""
    return tuple([int(part) for part in version.split("-")[0].split(".") if part.isdigit()]) < release

def may_have_helpers(name, *endings):
    """Older releases began the name of each inner target with an underscore."""
    model.may_declare(name, *[start + name + ending for start in ["", "_"] for ending in endings])
