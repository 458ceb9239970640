"""A model of `verify_archive_test`."""

_test = model.taken("verify_archive_test")

def verify_archive_test(name, **kwargs):
    _test(name = name, **kwargs)
    model.may_declare(name, name + "_internal_main", name + "__internal_main.py")
