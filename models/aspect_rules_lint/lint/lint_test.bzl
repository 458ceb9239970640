"""A model of `lint_test`."""

def lint_test(aspect):
    """Gives a test rule that fails where the aspect has findings in `srcs`."""
    return rule(UNKNOWN, test = True, attrs = {"expected_exit_code": attr.int(), "srcs": attr.label_list()})
