import { findKeyword } from "../../syntax/calls";
import { defineRule } from "../rule";

/**
 * An `attr.output()` with a `default`.
 *
 * Bazel no longer accepts it. A macro around the rule can supply the default name.
 *
 * @bad defs.bzl
 * OUT = attr.output(default = "out.txt")
 * @good
 * OUT = attr.output()
 */
export default defineRule({
  name: "attr-output-default",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    "attr.output"(call, context) {
      const keyword = findKeyword(call, "default");
      if (keyword) context.report(keyword, "an output attribute cannot have a default; set it in a macro");
    },
  },
});
