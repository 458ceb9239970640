import { isMarked } from "../../syntax/comments";
import { namesIn, type Site } from "../../syntax/scopes";
import { defineRule } from "../rule";

const WORDS_FOR_SITES: Partial<Record<Site["by"]["kind"], string>> = {
  Def: "function",
  Parameter: "parameter",
};

/**
 * A variable, parameter or function that is never used.
 *
 * It is left over, or a sign that the wrong name is used somewhere. A .bzl file's public names are exempt, as
 * is a parameter called `name`. To keep another, start its name with `_`, or put `@unused` in a comment on it.
 *
 * @bad defs.bzl
 * def greet(who, greeting):
 *     return "Hello, " + who
 * @good
 * def greet(who, greeting):
 *     return greeting + ", " + who
 */
export default defineRule({
  name: "unused-variable",
  preset: "buildifier",
  nodes: {
    File(_, context) {
      const exports = context.kind === "bzl" || context.kind === "default";
      for (const { node, bindings } of context.analysis.scopes.all.values()) {
        if (node.kind !== "File" && node.kind !== "Def") continue;
        for (const { name, uses, sites } of bindings.values()) {
          if (uses.length > 0 || (exports && node.kind === "File" && !name.startsWith("_"))) continue;
          const site = sites.find(
            ({ by }) =>
              by.kind !== "LoadSymbol" && by.kind !== "Declaration" && !context.analysis.overlooks(by),
          );
          if (!site || isExcused(name, site)) continue;
          const what = WORDS_FOR_SITES[site.by.kind] ?? "variable";
          context.report(site.name, `the ${what} \`${name}\` is never used`);
        }
      }
    },
  },
});

function isExcused(name: string, { by }: Site): boolean {
  const isPlaceholder = name.startsWith("_");
  if (by.kind === "For") return isPlaceholder;
  if (isMarked(by, "@unused")) return true;
  if (by.kind === "Parameter") return isPlaceholder || name === "name";
  // In `a, _b = f()` it holds a place; in `_a, _b = f()` the whole target could go.
  return (
    isPlaceholder &&
    by.kind === "Assignment" &&
    namesIn(by.target).some((other) => !other.name.startsWith("_"))
  );
}
