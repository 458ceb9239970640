import { calledName } from "../../syntax/calls";
import { isMarked } from "../../syntax/comments";
import { mapPreserving } from "../../syntax/lists";
import type { Binary, Call, Expression, Keyword } from "../../syntax/nodes";
import { LEAVE_ALONE, type RewriteContext } from "../rewrite";
import { withArgs } from "./argument-order";

/** Changes the value of each keyword argument that is not to be left alone. */
export function mapAttributes(
  call: Call,
  context: RewriteContext,
  change: (attribute: Keyword) => Expression,
): Call {
  if (context.leftAlone) return call;
  const args = mapPreserving(call.args, (arg) =>
    arg.kind !== "Keyword" || isMarked(arg, LEAVE_ALONE) ? arg : withValue(arg, change(arg)),
  );
  return withArgs(call, args);
}

/** Changes a value, and then each value it is made of: the terms of a sum, and the branches of a `select`. */
export function mapValueParts(whole: Expression, change: (part: Expression) => Expression): Expression {
  const value = change(whole);
  if (value.kind === "Binary") return mapTerms(value, change);
  if (value.kind !== "Call" || calledName(value) !== "select") return value;
  const branches = value.args[0];
  if (branches?.kind !== "Dict") return value;
  const items = mapPreserving(branches.items, (entry) =>
    withValue(entry, mapValueParts(entry.value, change)),
  );
  return items === branches.items ? value : withArgs(value, value.args.with(0, { ...branches, items }));
}

export function withValue<T extends { readonly value: Expression | null }>(node: T, value: Expression): T {
  return value === node.value ? node : { ...node, value };
}

/** In `a - b + c + d` only `c` and `d` are terms of their own. */
function mapTerms(sum: Binary, change: (part: Expression) => Expression): Binary {
  const lastOther = sum.operators.findLastIndex((operator) => operator !== "+");
  const firstTerm = lastOther < 0 ? 0 : lastOther + 2;
  let index = 0;
  const operands = mapPreserving(sum.operands, (term) =>
    index++ < firstTerm ? term : mapValueParts(term, change),
  );
  return operands === sum.operands ? sum : { ...sum, operands };
}
