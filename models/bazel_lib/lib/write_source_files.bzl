"""Models of the macros that copy generated files into the source tree, and test that the copies are current."""

load("//:modelled.bzl", "is_given")
load(":diff_test.bzl", "diff_test")

_write_source_file = rule(
    lambda ctx: UNKNOWN,
    attrs = {
        "additional_update_targets": attr.label_list(),
        "executable": attr.bool(),
        "in_file": attr.label(allow_files = True),
        "out_file": attr.string(),
        "verbosity": attr.string(),
    },
    executable = True,
)

_MESSAGES = ["diff_test_failure_message", "file_missing_failure_message", "suggested_update_target"]
_diff_test = diff_test

def _exists(file):
    """A folder counts, even one that is a package."""
    paths = [native.package_relative_label(file).name]
    return native.glob(paths, exclude_directories = 0, allow_empty = True) or native.subpackages(include = paths, allow_empty = True)

def write_source_file(
        name,
        in_file = None,
        out_file = None,
        executable = False,
        additional_update_targets = [],
        diff_test = True,
        diff_args = [],
        check_that_out_file_exists = True,
        verbosity = None,
        **kwargs):
    """Gives the name of its test, if it has one. A copy that is missing fails the test, and is no error before that."""
    shared = {key: value for key, value in kwargs.items() if key not in _MESSAGES}
    _write_source_file(
        name = name,
        in_file = in_file,
        out_file = out_file and str(out_file),
        executable = executable,
        additional_update_targets = additional_update_targets,
        verbosity = verbosity,
        **shared
    )
    if not (is_given(in_file) and is_given(diff_test)):
        return None
    test = name + "_test"
    if check_that_out_file_exists and not _exists(out_file):
        model.target("fail_with_message_test", name = test, size = "small", tags = shared.get("tags"), visibility = shared.get("visibility"))
    else:
        _diff_test(name = test, file1 = in_file, file2 = out_file, diff_args = diff_args, **shared)
    return test

def write_source_files(name, files = {}, additional_update_targets = [], **kwargs):
    """A single file's updater has the macro's name. Several are numbered, and the named one runs them all."""
    if len(files) == 1:
        tests = [write_source_file(name, files.values()[0], files.keys()[0], additional_update_targets = additional_update_targets, **kwargs)]
    else:
        parts = ["%s_%d" % (name, at) for at in range(len(files))]
        tests = [write_source_file(part, files[copy], copy, **kwargs) for part, copy in zip(parts, files)]
        write_source_file(name, additional_update_targets = parts + additional_update_targets, **kwargs)
    if any(tests):
        native.test_suite(name = name + "_tests", tests = tests, tags = kwargs.get("tags"), visibility = kwargs.get("visibility"))
