"""The release of Bazel that the workspace asks for."""

version = model.bazel_version
