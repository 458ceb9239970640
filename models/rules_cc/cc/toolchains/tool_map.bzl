"""A model of `cc_tool_map`, in which both the keys and the values of `tools` are dependencies."""

_cc_tool_map = rule(UNKNOWN, attrs = {
    "actions": attr.label_list(),
    "tool_index_for_action": attr.int_list(),
    "tools": attr.label_list(allow_files = True, cfg = "exec"),
})

def cc_tool_map(name, tools, **kwargs):
    labels = [native.package_relative_label(tool) for tool in tools.values()]
    distinct = list({label: None for label in labels})
    _cc_tool_map(name = name, actions = list(tools), tool_index_for_action = [distinct.index(label) for label in labels], tools = distinct, **kwargs)
