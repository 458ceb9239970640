"""A model of `rust_test_suite`."""

_test = model.taken("rust_test")
_release = [int(part) for part in (model.version or "").split(".")[:2] if part.isdigit()]

# Releases before 0.58 give the tests no ending.
_ENDING = "" if _release and _release < [0, 58] else "_test"

def rust_test_suite(name, srcs, shared_srcs = [], tags = None, **kwargs):
    """Each source that is not shared is a test of its own."""
    stems = {src: name + "_" + src.removesuffix(".rs") for src in srcs if src not in shared_srcs}
    tags = (tags or []) + ["restrict_" + name]
    for src, stem in stems.items():
        _test(name = stem + _ENDING, srcs = [src] + shared_srcs, tags = tags, **kwargs)
        if not _release:
            model.may_declare(stem + _ENDING, stem)
    native.test_suite(name = name, tests = [stem + _ENDING for stem in stems.values()], tags = tags)
