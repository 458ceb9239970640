"""Models of bazel_lib's assertions. Each is one test, with inner targets that write its script and what it expects."""

load("//:modelled.bzl", "as_text", "may_have_helpers", "with_contents")

_archive = model.taken("assert_archive_contains")
_contains = model.taken("assert_contains")
_directory = model.taken("assert_directory_contains")
_json = model.taken("assert_json_matches")
_outputs = model.taken("assert_outputs")

def _may_have_listing(name):
    may_have_helpers(name, "_expected", "_expected.mf", "_gen_assert")
    model.may_declare(name, "assert_%s.sh" % name)

def assert_archive_contains(name, archive, **kwargs):
    _archive(name = name, data = [archive], **with_contents(kwargs, "expected"))
    _may_have_listing(name)

def assert_directory_contains(name, **kwargs):
    _directory(name = name, **with_contents(kwargs, "expected"))
    _may_have_listing(name)

def assert_contains(name, expected, size = "small", **kwargs):
    _contains(name = name, expected = as_text(expected), size = size, **kwargs)
    may_have_helpers(name, "_expected", "_expected.txt", "_gen", "_test.sh")

def assert_json_matches(name, size = "small", **kwargs):
    _json(name = name, size = size, **kwargs)
    may_have_helpers(name, "_jq1", "_jq1.json", "_jq2", "_jq2.json")

def assert_outputs(name, size = "small", **kwargs):
    _outputs(name = name, size = size, **with_contents(kwargs, "expected"))
    may_have_helpers(name, "_actual", "_outputs.txt", "_expected", "_expected.txt")
