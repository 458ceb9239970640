"""Older releases listed here what Gazelle needs in order to run."""

GAZELLE_PYTHON_RUNTIME_DEPS = []
