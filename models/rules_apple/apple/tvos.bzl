"""The macros of tvOS that declare more than their rule."""

load("//apple:modelled.bzl", "bundled_test")

tvos_ui_test = bundled_test("tvos_ui_test")
tvos_unit_test = bundled_test("tvos_unit_test")
