"""A model of `analysis_test`."""

load(":test_suite.bzl", _test_suite = "test_suite")

_OF_EVERY_TEST = """
    args compatible_with deprecation exec_compatible_with exec_properties flaky local restricted_to shard_count size tags
    target_compatible_with timeout visibility
""".split()

def _labels_in(subject):
    return list(subject) if model.is_known(subject) and type(subject) in ("dict", "list") else [subject]

def analysis_test(name, target = None, impl = None, expect_failure = False, attrs = {}, attr_values = {}, targets = None, **kwargs):
    """Each test has a rule of its own. An unknown that is made from the rest of the call stands for that rule's code."""
    subjects = [target] if target != None else (targets or {}).values()
    model.taken("analysis_test", kind = name + "_test")(
        name = name,
        attr_values = {key: value for key, value in attr_values.items() if key not in _OF_EVERY_TEST},
        impl = UNKNOWN[impl, expect_failure, attrs, kwargs],
        targets = [label for subject in subjects for label in _labels_in(subject)] + model.default_labels(attrs),
        **{key: value for key, value in attr_values.items() if key in _OF_EVERY_TEST}
    )

def test_suite(**kwargs):
    _test_suite(**kwargs)
