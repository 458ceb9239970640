"""A model of `go_proto_compiler`."""

_compiler = model.taken("go_proto_compiler")

def go_proto_compiler(name, **kwargs):
    _compiler(name = name, **kwargs)
    model.may_declare(name, name + "_reset_plugin_")
