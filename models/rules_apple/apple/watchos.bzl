"""The macros of watchOS that declare more than their rule."""

load("//apple:modelled.bzl", "bundled_test")

watchos_ui_test = bundled_test("watchos_ui_test")
watchos_unit_test = bundled_test("watchos_unit_test")
