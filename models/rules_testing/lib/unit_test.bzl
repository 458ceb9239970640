"""A model of `unit_test`, which is an analysis test with no subject."""

def unit_test(name, impl, attrs = {}):
    model.taken("analysis_test", kind = name + "_test")(name = name, impl = UNKNOWN[impl, attrs])
