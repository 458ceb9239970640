/** Checks control flow, assignments and operators. */
import { wordAt } from "../../text/source";
import type * as N from "../nodes";
import { withoutParentheses } from "../parentheses";
import { COMPARISONS } from "../precedence";
import { switchOr } from "./dialect";
import { isInFunction } from "./functions";
import type { CheckContext } from "./static-error";

export function checkIf(node: N.If, context: CheckContext): void {
  checkControl(node, "if", "`a if condition else b`", context);
}

export function checkFor(node: N.For, context: CheckContext): void {
  checkControl(node, "for", "a comprehension", context);
  checkTarget(node.target, context);
}

export function checkWhile(node: N.While, context: CheckContext): void {
  const { dialect } = context;
  if (dialect.while) return checkControl(node, "while", "a comprehension", context);
  context.report({
    kind: "forbidden",
    node,
    span: wordAt(node, "while"),
    message: `${dialect.languageName} has no \`while\``,
    hint: switchOr(dialect, "while", "use `for` over a `range`, with `break`"),
  });
}

function checkControl(node: N.Node, word: string, instead: string, context: CheckContext): void {
  const { dialect } = context;
  // Within a block, either the statement is allowed or the block has been reported.
  if (dialect.topLevelControl || context.ancestors.length > 1) return;
  const span = wordAt(node, word);
  if (dialect.functions) {
    const message = `\`${word}\` statements belong in a function`;
    const hint = switchOr(dialect, "topLevelControl", `move it into one, or use ${instead}`);
    context.report({ kind: "misplaced", node, span, message, hint });
  } else {
    const message = `${dialect.fileName} cannot have \`${word}\` statements`;
    context.report({ kind: "forbidden", node, span, message, hint: `use ${instead}` });
  }
}

export function checkReturn(node: N.Return, context: CheckContext): void {
  if (isInFunction(context)) return;
  const message = "`return` is outside any function";
  context.report({ kind: "misplaced", node, span: wordAt(node, "return"), message });
}

export function checkJump(node: N.Jump, context: CheckContext): void {
  if (node.keyword === "pass") return;
  const owner = context.ancestors.findLast(
    ({ kind }) => kind === "Def" || kind === "For" || kind === "While",
  );
  if (owner && owner.kind !== "Def") return;
  context.report({ kind: "misplaced", node, message: `\`${node.keyword}\` is outside any loop` });
}

export function checkAssignment({ target, operator, type }: N.Assignment, context: CheckContext): void {
  if (type) checkTypeStatement(type, context);
  const { kind } = withoutParentheses(target);
  if (operator !== "=" && (kind === "Tuple" || kind === "List"))
    context.report({ kind: "malformed", node: target, message: `\`${operator}\` takes one target` });
  else checkTarget(target, context);
}

export function checkTarget(written: N.Expression, context: CheckContext): void {
  const node = withoutParentheses(written);
  if (node.kind === "Identifier" || node.kind === "Index" || node.kind === "Dot") return;
  if (node.kind === "Tuple" || node.kind === "List")
    for (const item of node.items) checkTarget(item, context);
  else context.report({ kind: "malformed", node, message: "cannot assign to this expression" });
}

export function checkTypeStatement(node: N.Node, context: CheckContext): void {
  const { typeStatements, fileName } = context.dialect;
  if (typeStatements) return;
  context.report({ kind: "forbidden", node, message: `${fileName} cannot declare types`, hint: "remove it" });
}

export function checkComparison(node: N.Binary, context: CheckContext): void {
  if (node.operators.length < 2 || !COMPARISONS.has(node.operators[0] ?? "")) return;
  const message = "comparisons cannot be chained";
  context.report({ kind: "malformed", node, message, hint: "join them with `and`" });
}
