"""A model of skylib's tests of Starlark. A test holds its implementation, which is run only as far as `begin`."""

load(":partial.bzl", "partial")

def _unit_test(impl, attrs = {}, **kwargs):
    return rule(impl, attrs = attrs, test = True, **kwargs)

def _analysis_test(
        impl,
        expect_failure = False,
        attrs = {},
        fragments = [],
        config_settings = {},
        extra_target_under_test_aspects = [],
        doc = ""):
    # The subject is always behind a transition here, since it may be meant to fail.
    subject = attr.label(
        aspects = extra_target_under_test_aspects,
        cfg = analysis_test_transition(settings = config_settings | {"//command_line_option:allow_analysis_failures": expect_failure}),
        mandatory = True,
    )
    return rule(impl, analysis_test = True, attrs = attrs | {"target_under_test": subject}, doc = doc, fragments = fragments)

def _suite(name, *test_rules):
    tests = {"%s_test_%d" % (name, at): each for at, each in enumerate(test_rules)}
    for test, each in tests.items():
        is_partial = model.is_known(each) and partial.is_instance(each)
        partial.call(each if is_partial else partial.make(each), name = test)
    native.test_suite(name = name, tests = list(tests))

def _loading_suite(name):
    native.test_suite(name = name + "_tests", tags = [name + "_test_case"])
    return struct(name = name)

_loading_test = rule(UNKNOWN, attrs = {"failure_message": attr.string()}, test = True)

def _loading_case(env, test_case, expected, actual):
    """The message is an unknown that is made from both values, so a change in either changes the test."""
    _loading_test(name = "%s_%s" % (env.name, test_case), failure_message = UNKNOWN[expected, actual], tags = [env.name + "_test_case"])

unittest = struct(make = _unit_test, suite = _suite)
analysistest = struct(make = _analysis_test)
loadingtest = struct(equals = _loading_case, make = _loading_suite)
