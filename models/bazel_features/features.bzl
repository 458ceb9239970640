"""The switches are taken from the real file, for each version of Bazel."""

bazel_features = struct(globals = model.fields(model.built_in))
