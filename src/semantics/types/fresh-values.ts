/** What a fix may rely on: values that the code makes on the spot, whatever a declaration says of them. */
import { calledName } from "../../syntax/calls";
import type { Expression, Identifier } from "../../syntax/nodes";
import { ANY, isNamed } from "../../syntax/types/type-model";
import type { Analysis } from "../analysis";
import { valueAt } from "./assignment-history";
import { FUNCTION_RESULTS, typeOfLiteral } from "./built-in-types";

/** Whether every value that an expression can have is made here, by a literal or a built-in, and has this type. */
export function isFreshValue(analysis: Analysis, node: Expression, type: "list" | "depset"): boolean {
  const isMade = (value: Expression | null): boolean => {
    if (value === null) return false;
    if (value.kind === "Binary")
      return value.operators.every((operator) => operator === "+") && value.operands.every(isMade);
    if (value.kind !== "Call") return isNamed(typeOfLiteral(value) ?? ANY, type);
    const isBuiltIn = value.callee.kind === "Identifier" && analysis.isBuiltIn(value.callee);
    return isBuiltIn && isNamed(FUNCTION_RESULTS.get(calledName(value)) ?? ANY, type);
  };
  if (node.kind !== "Identifier") return isMade(node);
  const sites = analysis.scopes.bindingOf(node)?.sites ?? [];
  const isSet = sites.some(({ by }) => by.kind === "Assignment" && by.operator === "=");
  return isSet && sites.every((site) => site.by.kind === "Assignment" && isMade(valueAt(site)));
}

/** The values that are assigned to a variable, anywhere. */
export function valuesOf(analysis: Analysis, name: Identifier): Expression[] {
  const sites = analysis.scopes.bindingOf(name)?.sites ?? [];
  return sites.map(valueAt).filter((value) => value !== null);
}
