"""A model of skylib's combinations of conditions. It declares targets of the same names as the real one."""

_DEFAULT = "//conditions:default"

def _with_or_dict(input_dict):
    branches = {}
    for conditions, value in input_dict.items():
        for condition in conditions if type(conditions) == "tuple" else [conditions]:
            if condition in branches:
                fail("the condition `%s` is given twice" % condition)
            branches[condition] = value
    return branches

def _always(name, visibility):
    checks = {"1": name + "_stamp_binary_on_check", "0": name + "_stamp_binary_off_check"}
    for value, check in checks.items():
        native.config_setting(name = check, values = {"stamp": value})
    native.alias(name = name, actual = select({":" + c: ":" + c for c in checks.values()}), visibility = visibility)

def _config_setting_group(name, match_any = [], match_all = [], visibility = None):
    if bool(match_any) == bool(match_all):
        fail("give either `match_any` or `match_all`")
    given = match_any or match_all
    settings = [setting for setting in given if setting != _DEFAULT]
    if len(set(given)) < len(given):
        fail("a setting is given twice")
    if not settings or _DEFAULT in match_any:
        _always(name, visibility)
        return
    if len(settings) == 1:
        native.alias(name = name, actual = settings[0], visibility = visibility)

    # Each alias settles the matter with one setting, or leaves it to the next.
    for index, setting in enumerate(settings[:-1]):
        rest = settings[-1] if index == len(settings) - 2 else ":%s_%d" % (name, index + 2)
        native.alias(
            name = "%s_%d" % (name, index + 1) if index else name,
            actual = select({setting: setting if match_any else rest, _DEFAULT: rest if match_any else setting}),
            visibility = ["//visibility:private"] if index else visibility,
        )

selects = struct(
    config_setting_group = _config_setting_group,
    with_or = lambda input_dict, no_match_error = "": select(_with_or_dict(input_dict), no_match_error = no_match_error),
    with_or_dict = _with_or_dict,
)
