import { headOf } from "../analysis/functions";
import type { Outline } from "../analysis/outline";
import { defineRule, type RuleContext } from "../rule";

const DECLARE_NO_TARGET = [
  "existing_rule",
  "existing_rules",
  "exports_files",
  "glob",
  "package_name",
  "repository_name",
];

/**
 * A public macro with no `name` parameter.
 *
 * Tools find a call in a BUILD file by its name. A function is a macro if it calls a rule, directly or through
 * other functions, also in other files. If it is only a helper, start its name with `_`.
 *
 * @bad defs.bzl
 * def docs():
 *     native.filegroup(name = "docs")
 * @good
 * def docs(name):
 *     native.filegroup(name = name)
 */
export default defineRule({
  name: "unnamed-macro",
  preset: "buildifier",
  kinds: ["bzl"],
  nodes: {
    Def(def, context) {
      const { name } = def.name;
      const takesName = def.parameters.some(
        (parameter) => parameter.prefix === "**" || parameter.name?.name === "name",
      );
      if (takesName || name.startsWith("_") || context.ancestors.length > 1) return;
      const rule = ruleReachedFrom(name, context);
      if (rule === undefined) return;
      const hint = "add one, or start the function's name with `_` if it is only a helper";
      context.report(headOf(def), {
        message: `\`${name}\` declares targets, through \`${rule}\`, but has no \`name\` parameter`,
        hint,
      });
    },
  },
});

/** Searches the call graph, across loads, for a rule. */
function ruleReachedFrom(start: string, { analysis }: RuleContext): string | undefined {
  const { location } = analysis;
  const harmless = analysis.once("reach no rule", () => new Set<object>());
  const seen = new Set<object>();
  const pending: [Outline, string][] = [[analysis.outline, start]];
  for (const [file, name] of pending) {
    if (name.startsWith("native.") && !DECLARE_NO_TARGET.includes(name.slice("native.".length))) return name;
    const global = file.globals.get(name);
    if (!global || seen.has(global) || harmless.has(global)) continue;
    seen.add(global);
    if (global.kind === "value" && global.madeBy === "rule") return name;
    if (global.kind === "alias") pending.push([file, global.name]);
    if (global.kind === "function") for (const callee of global.callees) pending.push([file, callee]);
    const loaded =
      global.kind === "loaded" && location?.workspace.outlineOf(global.module, file.place.package);
    if (loaded) pending.push([loaded, global.name]);
  }
  for (const global of seen) harmless.add(global);
  return undefined;
}
