"""A model of `with_cfg`. The wrapped rule declares an inner target, which the named one reaches through a transition."""

_OF_BOTH = ["compatible_with", "deprecation", "restricted_to", "target_compatible_with", "testonly"]
_OF_TESTS = ["flaky", "local", "shard_count", "size", "timeout"]

# These are the aliases for implicit outputs, and the private targets between the named one and the inner one.
_DERIVED = ["{name}.*", "{name}-src.jar", "{name}_deploy.jar", "{name}_deploy-src.jar", "lib{name}.jar", "lib{name}-src.jar", "{name}_with_cfg*", "{name}__*"]

def _is(value, type_name):
    return model.is_known(value) and type(value) == type_name

def _labels_among(values):
    items = [item for value in values for item in (value if _is(value, "list") else [value])]
    return [item for item in items if _is(item, "Label")]

def _outer_kind(kind, executable):
    """The real one also tells a test or a binary by the name of what it wraps."""
    name = str(kind).removesuffix(">").split(" ")[1]
    if name.endswith("_test") or name == "go_test_macro":
        return "_frontend_test"
    return "_frontend_executable" if executable or name.endswith("_binary") else "alias"

def _transitioning_alias(exports = None, **kwargs):
    model.target("transitioning_alias", deps = [exports], **kwargs)

def _build(kind, executable, implicit_targets, settings):
    if not model.is_known(kind):
        return kind, _transitioning_alias
    outer_kind = _outer_kind(kind, executable)
    shared = _OF_BOTH + (_OF_TESTS if outer_kind == "_frontend_test" else [])

    def wrapper(name, tags = None, visibility = None, **kwargs):
        folder, slash, base = name.rpartition("/")
        inner = "%s_/%s" % (name, base)

        # The inner target's explicit outputs are as visible as the named target.
        kind(name = inner, tags = (tags or []) + ["manual"], visibility = visibility, **kwargs)
        model.target(
            outer_kind,
            name = name,
            deps = [":" + inner] + _labels_among([value for _, value in settings.values()]),
            # An unknown that is made from the settings changes the target when they change.
            features = UNKNOWN[settings],
            tags = tags,
            visibility = visibility,
            **{key: kwargs.get(key) for key in shared}
        )
        patterns = _DERIVED + (implicit_targets or [])
        model.may_declare(name, *[each.format(basename = base, dirprefix = folder + slash, name = name) for each in patterns])

    return wrapper, _transitioning_alias

def _builder(build, inherited):
    settings = dict(inherited)

    def change(how, setting, value):
        settings[setting] = (how, value)
        return builder

    builder = struct(
        build = lambda: build(settings),
        clone = lambda: _builder(build, settings),
        extend = lambda setting, value: change("extend", setting, value),
        reset_on_attrs = lambda *attrs: change("reset", "attrs", attrs),
        resettable = lambda label: builder,
        set = lambda setting, value: change("set", setting, value),
    )
    return builder

def with_cfg(kind, executable = None, implicit_targets = None, extra_providers = []):
    return _builder(lambda settings: _build(kind, executable, implicit_targets, settings), {})
