"""The macros of macOS that declare more than their rule."""

load("//apple:modelled.bzl", "bundled_test")

macos_ui_test = bundled_test("macos_ui_test")
macos_unit_test = bundled_test("macos_unit_test")

def _with_property_lists(symbol):
    def macro(name, **kwargs):
        model.taken(symbol)(name = name, **kwargs)
        model.may_declare(name, name + ".merged_infoplist*", name + ".merged_launchdplists*")

    return macro

macos_command_line_application = _with_property_lists("macos_command_line_application")
macos_dylib = _with_property_lists("macos_dylib")
