"""The two tests of buf. Each macro declares nothing but its rule."""

buf_breaking_test = model.taken("buf_breaking_test")
buf_lint_test = model.taken("buf_lint_test")
