"""Bazel 7 has `py_runtime_pair` here. Later releases only point to rules_python."""

py_runtime_pair = rule(UNKNOWN, attrs = {name: attr.label() for name in ["py2_runtime", "py3_runtime"]})
