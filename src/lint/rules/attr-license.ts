import { defineRule } from "../rule";

/**
 * A call of `attr.license()`.
 *
 * Bazel is removing this type of attribute, along with its built-in licence checking.
 *
 * @bad defs.bzl
 * TERMS = attr.license()
 * @good
 * TERMS = attr.string_list()
 */
export default defineRule({
  name: "attr-license",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    "attr.license": (call, context) =>
      context.report(call, "`attr.license()` is deprecated; use `attr.string_list()`"),
  },
});
