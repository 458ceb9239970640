import { findKeyword, isName } from "../../syntax/calls";
import { defineRule } from "../rule";

/**
 * A depset that is wrapped in a new one on every turn of a loop.
 *
 * The result is as deep as the loop is long, which is slow to flatten and can pass Bazel's limit. Collect the
 * parts in a list, and make one depset.
 *
 * @bad defs.bzl
 * def merge(parts):
 *     files = depset()
 *     for part in parts:
 *         files = depset(transitive = [files, part])
 *     return files
 * @good
 * def merge(parts):
 *     return depset(transitive = parts)
 */
export default defineRule({
  name: "overly-nested-depset",
  preset: "buildifier",
  calls: {
    depset(call, context) {
      const assignment = context.ancestors.at(-1);
      if (assignment?.kind !== "Assignment" || assignment.target.kind !== "Identifier") return;
      const { name } = assignment.target;
      const transitive = findKeyword(call, "transitive")?.value;
      const wrapsItself = transitive?.kind === "List" && transitive.items.some((item) => isName(item, name));
      if (!wrapsItself || !context.ancestors.some(({ kind }) => kind === "For" || kind === "While")) return;
      context.report(
        assignment,
        `\`${name}\` gets one level deeper on every turn of the loop; make one depset after it`,
      );
    },
  },
});
