import { firstStatementOf } from "../../syntax/docstring";
import { defineRule } from "../rule";

/**
 * A .bzl or Starlark file with no docstring.
 *
 * A string at the top of the file says what it is for, to readers and in generated reference pages. Comments
 * may precede it, but do not count.
 *
 * @bad defs.bzl
 * VERSION = "1.0"
 * @good
 * """The version of this project."""
 *
 * VERSION = "1.0"
 */
export default defineRule({
  name: "module-docstring",
  preset: "buildifier",
  alsoIn: ["docs"],
  kinds: ["bzl", "default"],
  oncePerFile: true,
  nodes: {
    File(file, context) {
      const first = firstStatementOf(file);
      if (!first || first.kind === "String") return;
      const hint = "start it with a string that says what it is for";
      context.report(
        { start: first.start, end: first.start + 1 },
        { message: "this file has no docstring", hint },
      );
    },
  },
});
