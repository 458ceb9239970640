import { defineRule } from "../rule";

/**
 * A call of `FileType`.
 *
 * Bazel has removed it. `allow_files` takes a plain list of extensions.
 *
 * @bad defs.bzl
 * SRCS = attr.label_list(allow_files = FileType([".cc"]))
 * @good
 * SRCS = attr.label_list(allow_files = [".cc"])
 */
export default defineRule({
  name: "filetype",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    FileType(call, context) {
      if (call.callee.kind !== "Identifier" || !context.analysis.isBuiltIn(call.callee)) return;
      context.report(call, "`FileType` has been removed; use a list of extensions");
    },
  },
});
