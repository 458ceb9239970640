"""A model of `scala_benchmark_jmh`."""

_binary = model.taken("scala_benchmark_jmh")

def scala_benchmark_jmh(name, **kwargs):
    _binary(name = name, **kwargs)
    model.may_declare(name, *[name + each + "*" for each in ["_generator", "_codegen", "_compiled_benchmark_lib"]])
