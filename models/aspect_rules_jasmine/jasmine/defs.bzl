"""A model of `jasmine_test`."""

load("@bazel_lib//:modelled.bzl", "is_given")

_test = model.taken("jasmine_test")

def jasmine_test(name, node_modules = None, jasmine_reporters = True, data = [], **kwargs):
    """It runs the jasmine of `node_modules`. Reports and shards each need one more package from there."""
    wanted = {"jasmine": True, "jasmine-reporters": jasmine_reporters, "jasmine-core": kwargs.get("shard_count")}
    needed = ["%s/%s" % (node_modules, each) for each in wanted if is_given(node_modules) and model.is_known(wanted[each]) and wanted[each]]
    _test(name = name, data = data + needed, **kwargs)
    model.may_declare(name, "_%s_jasmine_*" % name, "_%s_copy_jasmine_*" % name)
