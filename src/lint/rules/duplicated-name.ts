import { findKeyword, outermostCalls } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import { defineRule } from "../rule";

/**
 * Two calls in one file with the same `name`.
 *
 * Bazel rejects two targets of one name. Even where macros make it work, tools that find a call by its name
 * cannot tell which is meant.
 *
 * @bad BUILD
 * filegroup(name = "docs")
 *
 * filegroup(name = "docs")
 * @good
 * filegroup(name = "docs")
 *
 * filegroup(name = "manuals")
 */
export default defineRule({
  name: "duplicated-name",
  preset: "buildifier",
  kinds: ["build", "workspace"],
  nodes: {
    File(file, context) {
      const firsts = new Map<string, Call>();
      for (const call of outermostCalls(file)) {
        const name = findKeyword(call, "name")?.value;
        if (name?.kind !== "String" || name.value === "") continue;
        const first = firsts.get(name.value);
        if (first)
          context.report(
            name,
            `the name \`${name.value}\` is already used on line ${context.tree.source.line(first.start)}`,
          );
        else firsts.set(name.value, call);
      }
    },
  },
});
