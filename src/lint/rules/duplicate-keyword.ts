import { checkRepeatedNames } from "../../syntax/checks/functions";
import { defineRule, forEachOf } from "../rule";
import { checkInAnyFile } from "../static-errors";

/**
 * A keyword argument that a call repeats, or a parameter that a function repeats.
 *
 * Starlark rejects the file. It is often what is left of a merge in which both sides added the attribute.
 *
 * @bad BUILD
 * filegroup(name = "docs", srcs = ["a.md"], srcs = ["b.md"])
 * @good
 * filegroup(name = "docs", srcs = ["a.md", "b.md"])
 */
export default defineRule({
  name: "duplicate-keyword",
  preset: "recommended",
  severity: "error",
  nodes: forEachOf(["Call", "Def", "Lambda"], checkInAnyFile(checkRepeatedNames)),
});
