"""A model of `test_suite`, which names each test after its function."""

load(":unit_test.bzl", "unit_test")

def _name_of(function):
    return str(function).removesuffix(">").split(" ")[1].strip("_")

def test_suite(name, tests = [], basic_tests = [], test_kwargs = {}):
    for declare in tests:
        declare(name = _name_of(declare), **test_kwargs)
    for impl in basic_tests:
        unit_test(name = _name_of(impl), impl = impl, **test_kwargs)
    native.test_suite(name = name, tests = [_name_of(each) for each in list(tests) + list(basic_tests)])
