"""The main rule of the module."""

load("//rules:package_metadata.bzl", _package_metadata = "package_metadata")

package_metadata = _package_metadata
