"""The macros of visionOS that declare more than their rule."""

load("//apple:modelled.bzl", "bundled_test")

visionos_ui_test = bundled_test("visionos_ui_test")
visionos_unit_test = bundled_test("visionos_unit_test")
