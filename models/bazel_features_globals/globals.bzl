"""Each field is that global of Bazel's, or None where the version lacks it."""

globals = model.fields(model.built_in)
