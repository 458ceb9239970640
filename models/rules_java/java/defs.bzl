"""The macros for toolchains declare only their rules."""

load("//java/common/rules:java_package_configuration.bzl", _java_package_configuration = "java_package_configuration")
load("//java/common/rules:java_runtime.bzl", _java_runtime = "java_runtime")

java_package_configuration = _java_package_configuration
java_runtime = _java_runtime

# This one stays open, since several of its attributes take a label in one release and a list in another.
java_toolchain = model.taken("java_toolchain")
