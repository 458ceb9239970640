import type { Expression } from "./nodes";

export function withoutParentheses(node: Expression): Expression {
  return node.kind === "Paren" ? withoutParentheses(node.inner) : node;
}
