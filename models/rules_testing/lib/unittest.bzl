"""These are skylib's tests under another address."""

load("@bazel_skylib//lib:unittest.bzl", _analysistest = "analysistest", _loadingtest = "loadingtest", _unittest = "unittest")

analysistest = _analysistest
loadingtest = _loadingtest
unittest = _unittest
