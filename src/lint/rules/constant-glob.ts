import { firstArgument } from "../../syntax/calls";
import { defineRule } from "../rule";

/**
 * A `glob` pattern with no wildcard.
 *
 * If the file is missing or misspelled, the glob silently leaves it out. Listed plainly, it gives an error.
 *
 * @bad BUILD
 * filegroup(name = "docs", srcs = glob(["README.md", "*.txt"]))
 * @good
 * filegroup(name = "docs", srcs = ["README.md"] + glob(["*.txt"]))
 */
export default defineRule({
  name: "constant-glob",
  preset: "buildifier",
  kinds: ["build", "workspace", "bzl"],
  calls: {
    glob(call, context) {
      const patterns = firstArgument(call, "include");
      const constant =
        patterns?.kind === "List" &&
        patterns.items.find((item) => item.kind === "String" && !item.value.includes("*"));
      if (constant) context.report(constant, "this pattern has no `*`; list the file outside the glob");
    },
  },
});
