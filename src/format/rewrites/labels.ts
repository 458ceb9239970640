import { isDeclarative } from "../../bazel/file-kinds";
import { dropImpliedName, relativeTo } from "../../bazel/labels";
import { dottedName } from "../../syntax/calls";
import { commentsOf, isMarked, withComments } from "../../syntax/comments";
import { mapPreserving } from "../../syntax/lists";
import type { Binary, Expression, Node, StringLiteral } from "../../syntax/nodes";
import { splitLiteral } from "../../syntax/strings";
import { respell } from "../literals";
import { LEAVE_ALONE, type Rewrite, type RewriteContext } from "../rewrite";
import { mapAttributes, mapValueParts } from "./attribute-values";

/** In attributes that hold labels, `"//a" + ":b"` becomes `"//a:b"`, and `"//a:a"` becomes `"//a"`. */
export const labels: Rewrite = {
  name: "labels",
  appliesTo: isDeclarative,
  nodes: {
    Call: (call, context) =>
      mapAttributes(call, context, ({ name: { name }, value }) => {
        const { labelAttributes, labelExceptions } = context.tables;
        if (!labelAttributes.has(name) || isMarked(value, LEAVE_ALONE)) return value;
        if (labelExceptions.has(`${dottedName(call.callee)}.${name}`)) return value;
        return mapValueParts(value, (part) => tidyPart(part, context));
      }),
  },
};

function tidyPart(part: Expression, context: RewriteContext): Expression {
  if (part.kind !== "List" && part.kind !== "Set") return tidyLabel(part, context);
  const items = mapPreserving(part.items, (item) => {
    const isLongerSum = item.kind === "Binary" && item.operands.length > 2;
    return isLongerSum || isMarked(item, LEAVE_ALONE) ? item : tidyLabel(item, context);
  });
  return items === part.items ? part : { ...part, items };
}

function tidyLabel(written: Expression, context: RewriteContext): Expression {
  const label = written.kind === "Binary" ? join(written) : written;
  return label.kind === "String" ? withText(label, shorten(label.value, context), label.text) : label;
}

/** Joins the strings that a sum starts with, if they are the pieces of an absolute label. */
function join(sum: Binary): Expression {
  const [first] = sum.operands;
  if (!isPiece(first) || !first.value.startsWith("//") || sum.operators.some((operator) => operator !== "+"))
    return sum;
  const firstOther = sum.operands.findIndex((operand) => !isPiece(operand));
  const pieces = sum.operands.slice(0, firstOther < 0 ? undefined : firstOther).filter(isPiece);
  if (pieces.length < 2) return sum;

  const joined = withText(
    first,
    pieces.map(({ value }) => value).join(""),
    pieces.map(({ text }) => text).join(""),
  );
  const merged = (firstOther < 0 ? [sum, ...pieces] : pieces).map(commentsOf);
  const label = withComments(
    { ...joined, end: pieces.at(-1)?.end ?? first.end },
    { before: merged.flatMap(({ before }) => before), suffix: merged.flatMap(({ suffix }) => suffix) },
  );
  if (firstOther < 0) return label;
  return {
    ...sum,
    operands: [label, ...sum.operands.slice(firstOther)],
    operators: sum.operators.slice(firstOther - 1),
  };
}

function isPiece(node: Node | undefined): node is StringLiteral {
  return node?.kind === "String" && !node.value.includes(" ");
}

function shorten(written: string, { tables, packagePath }: RewriteContext): string {
  let label = written;
  // Without its slashes, a label of the root package would point into the current one.
  const losesSlashes = tables.stripLeadingSlashes && (packagePath === "" || !label.startsWith("//:"));
  if (losesSlashes && label.startsWith("//")) label = label.slice(2);
  if (tables.relativeLabels && packagePath !== "") {
    label = relativeTo(tables.stripLeadingSlashes ? packagePath : `//${packagePath}`, label);
  }
  return dropImpliedName(label, tables.stripLeadingSlashes);
}

function withText(node: StringLiteral, value: string, written: string): StringLiteral {
  if (value === node.value) return node;
  return { ...node, value, text: respell(value, written, splitLiteral(node.text).quotes.length === 3) };
}
