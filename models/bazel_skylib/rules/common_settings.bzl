"""A model of skylib's build settings."""

BuildSettingInfo = provider(fields = ["value"])

def _provide(ctx):
    value = ctx.build_setting_value
    allowed = getattr(ctx.attr, "values", None)
    if allowed and value not in allowed:
        fail("%s cannot be `%s`; its values are %s" % (ctx.label, value, ", ".join(allowed)))
    variable = getattr(ctx.attr, "make_variable", "")
    return [BuildSettingInfo(value = value)] + ([platform_common.TemplateVariableInfo({variable: str(value)})] if variable else [])

_INT = {"make_variable": attr.string()}
_STRING = _INT | {"values": attr.string_list()}

bool_flag = rule(_provide, build_setting = config.bool(flag = True))
bool_setting = rule(_provide, build_setting = config.bool())
int_flag = rule(_provide, build_setting = config.int(flag = True), attrs = _INT)
int_setting = rule(_provide, build_setting = config.int(), attrs = _INT)
string_flag = rule(_provide, build_setting = config.string(flag = True), attrs = _STRING)
string_setting = rule(_provide, build_setting = config.string(), attrs = _STRING)
string_list_flag = rule(_provide, build_setting = config.string_list(flag = True))
string_list_setting = rule(_provide, build_setting = config.string_list())
repeatable_string_flag = rule(_provide, build_setting = config.string_list(flag = True, repeatable = True))
