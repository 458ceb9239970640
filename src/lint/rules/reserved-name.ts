import { onDeclarationsAnywhere } from "../handlers/declarations";
import { defineRule } from "../rule";

const MEANINGS = new Map([
  ["all", "every rule of a package, on the command line"],
  ["all-targets", "every target of a package, on the command line"],
  ["*", "every target of a package, on the command line"],
  ["__pkg__", "a package, in `visibility`"],
  ["__subpackages__", "a package and those below it, in `visibility`"],
]);

/**
 * A target named `all`, `all-targets`, `*`, `__pkg__` or `__subpackages__`.
 *
 * These have a meaning of their own in target patterns and in `visibility`, so the target's label is ambiguous.
 *
 * @bad BUILD
 * filegroup(name = "all")
 * @good
 * filegroup(name = "all_pages")
 */
export default defineRule({
  name: "reserved-name",
  preset: "damp",
  kinds: ["build", "bzl"],
  nodes: onDeclarationsAnywhere(({ name }, context) => {
    if (name?.kind !== "String") return;
    const meaning = MEANINGS.get(name.value);
    if (meaning) context.report(name, `\`:${name.value}\` already means ${meaning}; choose another name`);
  }),
});
