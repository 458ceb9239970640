/** What a .bzl file exports, and what kind of thing each name is. */
import { calledName } from "../../syntax/calls";
import type { Expression, Identifier, Statement } from "../../syntax/nodes";
import { namesIn } from "../../syntax/scopes";
import { Analysis } from "../analysis";
import { wrappersOf } from "../macros/macros";

export interface Export {
  readonly name: Identifier;
  readonly what: "rule" | "macro" | "constant" | "other";
}

/** Each public name that a .bzl file defines, at its first definition. */
export function exportsOf(analysis: Analysis): readonly Export[] {
  return analysis.once("exports of the file", () => {
    if (analysis.bazelFile?.role !== "bzl") return [];
    const found = new Map<string, Export>();
    for (const statement of analysis.tree.root.body) {
      const defined = statement.kind === "Assignment" ? namesIn(statement.target) : [];
      for (const name of statement.kind === "Def" ? [statement.name] : defined) {
        if (!name.name.startsWith("_") && !found.has(name.name))
          found.set(name.name, { name, what: whatIs(name.name, statement, analysis) });
      }
    }
    return [...found.values()];
  });
}

/** Whether a value is data that is written out, rather than the result of a call or another name for something. */
export function isPlainData(value: Expression): boolean {
  if (value.kind === "Binary") return value.operands.some(isPlainData);
  if (value.kind === "Paren") return isPlainData(value.inner);
  if (value.kind === "Identifier") return value.name === "True" || value.name === "False";
  return ["String", "Number", "List", "Tuple", "Dict", "Comprehension"].includes(value.kind);
}

function whatIs(name: string, statement: Statement, analysis: Analysis): Export["what"] {
  if (statement.kind !== "Assignment") return wrappersOf(analysis).has(statement) ? "macro" : "other";
  const maker = calledName(statement.value);
  if (maker === "rule" || maker === "repository_rule") return "rule";
  if (maker === "macro") return "macro";
  const isConstant = isPlainData(statement.value) || (name === name.toUpperCase() && maker !== "provider");
  return isConstant ? "constant" : "other";
}
