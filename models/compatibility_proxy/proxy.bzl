"""The rules of rules_java for which larkit has no built-in schema."""

load("@rules_java//java:defs.bzl", _java_package_configuration = "java_package_configuration", _java_runtime = "java_runtime", _java_toolchain = "java_toolchain")

java_package_configuration = _java_package_configuration
java_runtime = _java_runtime
java_toolchain = _java_toolchain
