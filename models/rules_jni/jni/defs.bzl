"""The macros of rules_jni, in one file."""

load(":cc_jni_library.bzl", _cc_jni_library = "cc_jni_library")
load(":java_jni_library.bzl", _java_jni_library = "java_jni_library")

cc_jni_library = _cc_jni_library
java_jni_library = _java_jni_library
