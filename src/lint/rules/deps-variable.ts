import type { Analysis } from "../../semantics/analysis";
import { DEPENDENCY_ATTRIBUTE, termsOf } from "../../semantics/macros/attribute-parts";
import { moduleOf } from "../../semantics/names/definitions";
import type { Identifier } from "../../syntax/nodes";
import { onDeclarations } from "../handlers/declarations";
import { defineRule } from "../rule";

/**
 * Dependencies that come from a variable.
 *
 * Tools cannot add to or remove from such a list for one target, and targets end up with dependencies that they
 * do not use. A list that another repository provides is not reported, since it cannot be written out.
 *
 * In a workspace, `--fix` writes the list out, once it has proved that the targets stay the same.
 *
 * @bad BUILD
 * SHARED = ["//base:log"]
 *
 * cc_library(name = "cache", deps = SHARED + ["//base:time"])
 * @good
 * cc_library(name = "cache", deps = ["//base:log", "//base:time"])
 */
export default defineRule({
  name: "deps-variable",
  preset: "damp",
  kinds: ["build"],
  nodes: onDeclarations(({ call }, context) => {
    for (const arg of call.args) {
      if (arg.kind !== "Keyword" || !DEPENDENCY_ATTRIBUTE.test(arg.name.name)) continue;
      for (const use of termsOf(arg.value)) {
        if (use.kind === "Identifier" && isOwnVariable(context.analysis, use))
          context.report(
            use,
            `\`${arg.name.name}\` comes from the variable \`${use.name}\`; list the labels here`,
          );
      }
    }
  }),
});

function isOwnVariable(analysis: Analysis, use: Identifier): boolean {
  const by = analysis.scopes.bindingOf(use)?.sites[0]?.by;
  return by?.kind === "LoadSymbol" ? !/^@+[^@/]/.test(moduleOf(analysis, by)) : by?.kind === "Assignment";
}
