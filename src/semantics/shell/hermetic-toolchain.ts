/** Kleaf's `hermetic_toolchain`, under whatever name a file loads it. */
import type { Def, Expression, Node } from "../../syntax/nodes";
import type { Analysis } from "../analysis";
import { originOf } from "../names/origins";

export function isToolchainMember(analysis: Analysis, node: Expression, member: "get" | "type"): boolean {
  return (
    node.kind === "Dot" &&
    node.name === member &&
    originOf(analysis, node.object)?.name === "hermetic_toolchain"
  );
}

/** The variable that is sure to hold the result of `hermetic_toolchain.get` at a node of a function. */
export function toolsVariableAt(analysis: Analysis, def: Def, at: Node): string | undefined {
  for (const statement of def.body) {
    if (statement.kind !== "Assignment" || statement.end > at.start) continue;
    const { target, value } = statement;
    if (target.kind !== "Identifier" || value.kind !== "Call") continue;
    if (
      isToolchainMember(analysis, value.callee, "get") &&
      analysis.scopes.bindingOf(target)?.sites.length === 1
    )
      return target.name;
  }
  return undefined;
}
