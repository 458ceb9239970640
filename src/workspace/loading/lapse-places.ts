/** Finds the parts of a file's text that some versions of Bazel reject. */
import { findKeyword } from "../../syntax/calls";
import type { Call, Node, SyntaxTree } from "../../syntax/nodes";
import type { Scopes } from "../../syntax/scopes";
import { forEachChild } from "../../syntax/walker.generated";
import type { Source, Span } from "../../text/source";

/** Gives the field that a dot takes from the name which ends at an offset. */
export function fieldAfter({ text }: Source, offset: number): (Span & { readonly name: string }) | undefined {
  const pattern = /\s*\.\s*(\w+)/y;
  pattern.lastIndex = offset;
  const name = pattern.exec(text)?.[1];
  if (name === undefined) return undefined;
  return { name, start: pattern.lastIndex - name.length, end: pattern.lastIndex };
}

export function firstAnnotationIn(node: Node): Node | undefined {
  if (node.kind === "Declaration" || node.kind === "TypeAlias") return node;
  if (node.kind === "Assignment") return node.type ?? undefined;
  if (node.kind === "Def") {
    const own = node.parameters.find(({ type }) => type)?.type ?? node.returnType;
    if (own) return own;
  }
  let found: Node | undefined;
  forEachChild(node, (child) => (found ??= firstAnnotationIn(child)));
  return found;
}

/** Gives the calls of `rule` and `aspect` that have an argument of that name. */
export function definitionsWith(name: string, { root }: SyntaxTree, scopes: Scopes): Call[] {
  const found: Call[] = [];
  const visit = (node: Node): void => {
    forEachChild(node, visit);
    if (node.kind !== "Call" || node.callee.kind !== "Identifier" || scopes.bindingOf(node.callee)) return;
    if (["rule", "aspect"].includes(node.callee.name) && findKeyword(node, name)) found.push(node);
  };
  visit(root);
  return found;
}
