import { isDeclarative } from "../../bazel/file-kinds";
import type { Call, Expression, Node, SyntaxTree, Tuple } from "../../syntax/nodes";
import { Token } from "../../syntax/parsing/tokens";
import type { Rewrite, RewriteContext } from "../rewrite";
import { itemsOf } from "../wrapping";

const SELF_CONTAINED: readonly Expression["kind"][] = [
  "Identifier",
  "Number",
  "String",
  "Bytes",
  "FString",
  "List",
  "Set",
  "Dict",
  "Comprehension",
  "Paren",
];

/** `("a")` becomes `"a"`, unless the parentheses carry a comment or a line break. */
export const parentheses: Rewrite = {
  name: "parentheses",
  appliesTo: isDeclarative,
  mayChange: hasParenthesesBesideCalls,
  nodes: { Paren: unwrap, Call: keepWrapping, Tuple: keepWrapping },
};

function hasParenthesesBesideCalls({ tokens }: SyntaxTree): boolean {
  const { kinds } = tokens;
  for (let at = kinds.indexOf(Token.OpenParen); at >= 0; at = kinds.indexOf(Token.OpenParen, at + 1)) {
    const before = at > 0 ? tokens.kind(at - 1) : Token.Newline;
    if (before !== Token.Name && before !== Token.Load) return true;
  }
  return false;
}

function unwrap(node: Expression, context: RewriteContext): Expression {
  if (node.kind !== "Paren" || node.comments !== null || context.wrapping.isBroken(node)) return node;
  const { inner } = node;
  const isOneLineCall = inner.kind === "Call" && context.tree.source.onOneLine(inner.start, inner.callee.end);
  return isOneLineCall || SELF_CONTAINED.includes(inner.kind) ? unwrap(inner, context) : node;
}

/** Items that become trivial here must not make their brackets look as if written compactly. */
function keepWrapping<T extends Call | Tuple>(node: T, context: RewriteContext): T {
  if (itemsOf(node).some(mayBecomeTrivial)) context.wrapping.remember(node);
  return node;
}

function mayBecomeTrivial({ kind }: Node): boolean {
  return kind === "Paren" || kind === "Unary" || kind === "Unpack";
}
