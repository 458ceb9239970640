"""How rules_python is set up under Bazel 7 and later."""

config = struct(
    BuiltinPyCcLinkParamsProvider = None,
    BuiltinPyInfo = None,
    BuiltinPyRuntimeInfo = None,
    bazel_8_or_later = int(model.bazel_version.split(".")[0]) >= 8,
    bazel_9_or_later = int(model.bazel_version.split(".")[0]) >= 9,
    bazel_10_or_later = int(model.bazel_version.split(".")[0]) >= 10,
    build_python_zip_default = False,
    enable_deprecation_warnings = False,
    enable_pipstar = True,
    enable_pystar = True,
)
