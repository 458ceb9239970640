"""The rules for Sphinx, which were a part of rules_python before they became a module."""

load("@rules_python//sphinxdocs:readthedocs.bzl", _readthedocs_install = "readthedocs_install")
load("@rules_python//sphinxdocs:sphinx.bzl", _sphinx_build_binary = "sphinx_build_binary", _sphinx_docs = "sphinx_docs", _sphinx_inventory = "sphinx_inventory", _sphinx_run = "sphinx_run")
load("@rules_python//sphinxdocs:sphinx_docs_library.bzl", _sphinx_docs_library = "sphinx_docs_library")
load("@rules_python//sphinxdocs:sphinx_stardoc.bzl", _sphinx_stardoc = "sphinx_stardoc", _sphinx_stardocs = "sphinx_stardocs")

readthedocs_install = _readthedocs_install
sphinx_build_binary = _sphinx_build_binary
sphinx_docs = _sphinx_docs
sphinx_inventory = _sphinx_inventory
sphinx_run = _sphinx_run
sphinx_docs_library = _sphinx_docs_library
sphinx_stardoc = _sphinx_stardoc
sphinx_stardocs = _sphinx_stardocs
