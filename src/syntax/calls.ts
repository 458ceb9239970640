/** Questions about calls that every feature asks. */
import type { Argument, Call, Expression, Keyword, Node } from "./nodes";
import { forEachChild } from "./walker.generated";

/** Gives `a.b.c` for a name or a chain of fields on one, and the empty string for anything else. */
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
  for (const arg of call.args) if (arg.kind === "Keyword" && arg.name.name === name) return arg;
  return undefined;
}

/** The value of a keyword argument, if it is given as a string literal. */
export function stringKeyword(call: Call, name: string): string | undefined {
  const value = findKeyword(call, name)?.value;
  return value?.kind === "String" ? value.value : undefined;
}

export function isPositional(arg: Argument | undefined): arg is Expression {
  return arg !== undefined && arg.kind !== "Keyword" && arg.kind !== "Unpack";
}

/** The argument for a parameter that can be given first by position, or by its name. */
export function firstArgument(call: Call, name: string): Expression | undefined {
  const [first] = call.args;
  return isPositional(first) ? first : findKeyword(call, name)?.value;
}

/** The calls that are not part of another call. In a BUILD file, these declare its targets. */
export function outermostCalls(root: Node): Call[] {
  const calls: Call[] = [];
  const visit = (node: Node): void => {
    if (node.kind === "Call") calls.push(node);
    else forEachChild(node, visit);
  };
  visit(root);
  return calls;
}

export function isName(node: Node | undefined, name: string): boolean {
  return node?.kind === "Identifier" && node.name === name;
}
