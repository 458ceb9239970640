import { loadsBelowCode } from "../../syntax/checks/loads";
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
    File(file, context) {
      if (!context.analysis.isBazel) return;
      for (const load of loadsBelowCode(file))
        context.report(load, "this load stands below other code; move it to the top");
    },
  },
});
