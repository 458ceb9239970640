"""The macros of rules_python, as a repository of toolchains exports them for one version of Python."""

load("@rules_python//python:pip.bzl", _compile_pip_requirements = "compile_pip_requirements")
load("@rules_python//python/config_settings:transition.bzl", _py_binary = "py_binary", _py_test = "py_test")
load("@rules_python//python/entry_points:py_console_script_binary.bzl", _py_console_script_binary = "py_console_script_binary")

compile_pip_requirements = _compile_pip_requirements
py_binary = _py_binary
py_console_script_binary = _py_console_script_binary
py_test = _py_test
