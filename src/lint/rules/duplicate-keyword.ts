import type { Argument, Def, Lambda, Parameter } from "../../syntax/nodes";
import { defineRule, type RuleContext } from "../rule";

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
  nodes: {
    Call: ({ args }, context) => check(args, context),
    Def: checkParameters,
    Lambda: checkParameters,
  },
});

function checkParameters({ parameters }: Def | Lambda, context: RuleContext): void {
  check(parameters, context);
}

function check(items: readonly (Argument | Parameter)[], context: RuleContext): void {
  if (items.length < 2) return;
  let offsets: Map<string, number> | undefined;
  for (const item of items) {
    if ((item.kind !== "Keyword" && item.kind !== "Parameter") || !item.name) continue;
    const { name } = item.name;
    const first = (offsets ??= new Map<string, number>()).get(name);
    if (first === undefined) {
      offsets.set(name, item.start);
      continue;
    }
    const line = context.tree.source.line(first);
    context.report(
      item.name,
      item.kind === "Keyword"
        ? `\`${name}\` is already given on line ${line}; merge the two, or remove one`
        : `\`${name}\` is already a parameter, on line ${line}; rename or remove one`,
    );
  }
}
