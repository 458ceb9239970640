"""The macro `objc_import` declares only its rule."""

load("//cc/private/rules_impl:objc_import.bzl", _objc_import = "objc_import")

objc_import = _objc_import
