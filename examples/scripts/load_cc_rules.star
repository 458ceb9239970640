"""Loads the C++ rules from @rules_cc wherever a BUILD file calls them, as Bazel 9 requires."""

for rule in query("kind('^cc_(binary|import|library|shared_library|test) rule', //...)"):
    if not rule.macro and not rule.defined_in:
        edit(rule.package + ":__pkg__", "new_load", "@rules_cc//cc:%s.bzl" % rule.kind, rule.kind)
