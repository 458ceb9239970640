/** Questions about calls that every feature asks. */
import type { Call, Expression, Keyword, Node } from "./nodes";

/** `a.b.c` for a name or a chain of fields on one, and the empty string for anything else. */
export function dottedName(expression: Expression): string {
  if (expression.kind === "Identifier") return expression.name;
  if (expression.kind !== "Dot") return "";
  const owner = dottedName(expression.object);
  return owner === "" ? "" : `${owner}.${expression.name}`;
}

/** The name of the plain function that the node calls, or the empty string. */
export function calledName(node: Node): string {
  return node.kind === "Call" && node.callee.kind === "Identifier" ? node.callee.name : "";
}

export function findKeyword(call: Call, name: string): Keyword | undefined {
  return call.args.find((arg): arg is Keyword => arg.kind === "Keyword" && arg.name.name === name);
}

/** The value of a keyword argument, if it is given as a string literal. */
export function stringKeyword(call: Call, name: string): string | undefined {
  const value = findKeyword(call, name)?.value;
  return value?.kind === "String" ? value.value : undefined;
}
