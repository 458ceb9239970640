import { defineRule } from "../rule";

/**
 * A `load` below other code in a BUILD file.
 *
 * A BUILD file reads in one order: its description, its loads, `package()`, and then its targets. Formatting the
 * file moves the loads up.
 *
 * @bad BUILD
 * package(default_testonly = True)
 *
 * load(":pages.bzl", "pages")
 * @good
 * load(":pages.bzl", "pages")
 *
 * package(default_testonly = True)
 */
export default defineRule({
  name: "late-load",
  preset: "damp",
  kinds: ["build"],
  nodes: {
    File({ body }, context) {
      let hasCode = false;
      for (const statement of context.analysis.isBazel ? body : []) {
        if (statement.kind !== "Load") hasCode ||= !["String", "CommentBlock"].includes(statement.kind);
        else if (hasCode) context.report(statement, "this load stands below other code; move it to the top");
      }
    },
  },
});
