"""The rules that choose a version of Python. In older releases they wrap a private target."""

_binary = model.taken("py_binary")
_test = model.taken("py_test")

def py_binary(name, **kwargs):
    _binary(name = name, **kwargs)
    model.may_declare(name, "_" + name)

def py_test(name, **kwargs):
    _test(name = name, **kwargs)
    model.may_declare(name, "_" + name)
