import { findKeyword, isPositional } from "../../syntax/calls";
import { defineRule } from "../rule";

/**
 * `depset()` with `items`, or with a depset as its first argument.
 *
 * Bazel has removed both forms. Elements go in `direct`, and other depsets in `transitive`.
 *
 * @bad defs.bzl
 * FILES = depset(items = ["a"])
 * @good
 * FILES = depset(direct = ["a"])
 */
export default defineRule({
  name: "depset-items",
  preset: "buildifier",
  calls: {
    depset(call, context) {
      const items = findKeyword(call, "items");
      const [first] = call.args;
      if (items) context.report(items, "`items` has been removed; use `direct` or `transitive`");
      else if (isPositional(first) && context.analysis.guessedTypes.is(first, "depset")) {
        context.report(first, "a depset is not a list of elements; pass it in `transitive`");
      }
    },
  },
});
