/** Small edits within an expression. */
import { insert, replace, type TextEdit } from "../../text/edit";
import type { Span } from "../../text/source";
import type { Call, Dot, Expression, Keyword, Node, SyntaxTree } from "../nodes";
import { removeItems } from "./items";

const NEEDS_PARENTHESES: readonly Node["kind"][] = ["Binary", "Unary", "Conditional", "Lambda"];

/** Puts text around an expression, with parentheses where the expression would not hold together. */
export function surround(expression: Expression, before: string, after: string): TextEdit[] {
  const isLoose =
    NEEDS_PARENTHESES.includes(expression.kind) || (expression.kind === "Tuple" && !expression.parenthesized);
  const edits = [
    insert(expression.start, isLoose ? `${before}(` : before),
    insert(expression.end, isLoose ? `)${after}` : after),
  ];
  return edits.filter(({ text }) => text !== "");
}

export function renameField(dot: Dot, name: string): TextEdit {
  return replace({ start: dot.end - dot.name.length, end: dot.end }, name);
}

export function renameKeyword(keyword: Keyword, name: string): TextEdit {
  return replace(keyword.name, name);
}

export function removeArgument(tree: SyntaxTree, call: Call, argument: Node): TextEdit[] {
  return removeItems(tree, call.args, new Set([argument]));
}

/** The token that follows a node: its operator, or the dot before its field. */
export function tokenAfter({ tokens }: SyntaxTree, node: Node): Span {
  const index = tokens.indexAt(node.end);
  return { start: tokens.start(index), end: tokens.end(index) };
}
