"""The rules for Kotlin on Android, which are described where their attributes were taken."""

load(":kotlin.bzl", _library = "kt_android_library", _test = "kt_android_local_test")

kt_android_library = _library
kt_android_local_test = _test
