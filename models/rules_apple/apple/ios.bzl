"""The macros of iOS that declare more than their rule."""

load("//apple:modelled.bzl", "bundled_test", "bundled_test_suite")

ios_ui_test = bundled_test("ios_ui_test")
ios_unit_test = bundled_test("ios_unit_test")
ios_ui_test_suite = bundled_test_suite("ios_ui_test")
ios_unit_test_suite = bundled_test_suite("ios_unit_test")
