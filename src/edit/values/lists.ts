/** The lists that an attribute's value is made of: the terms of a sum, and the branches of a `select`. */
import { compareBytes } from "../../bazel/orders";
import { DO_NOT_SORT, KEEP_SORTED } from "../../format/rewrite";
import { calledName, isName } from "../../syntax/calls";
import { commentsOf, mentions } from "../../syntax/comments";
import { mapPreserving } from "../../syntax/lists";
import type { Binary, Call, Dict, Entry, Expression, List, Node } from "../../syntax/nodes";
import { isNew, newList, newParen, newSum, revise, reviseComments } from "../draft/nodes";
import { parseCode } from "./words";

export function isSum(node: Node): node is Binary {
  return node.kind === "Binary" && node.operators.every((operator) => operator === "+");
}

export function termsOf(value: Expression): readonly Expression[] {
  return isSum(value) ? value.operands : [value];
}

/** The dict of a `select` call. */
export function branchesOf(node: Node): Dict | undefined {
  const first = node.kind === "Call" && calledName(node) === "select" ? node.args[0] : undefined;
  return first?.kind === "Dict" ? first : undefined;
}

export function withBranches(select: Call, items: readonly Entry[]): Call {
  const branches = branchesOf(select);
  if (!branches || items === branches.items) return select;
  return revise(select, { args: select.args.with(0, revise(branches, { items })) });
}

/** `branch` is the innermost `select` branch around the part, if there is one. */
export type PartChange = (part: Expression, branch: Entry | undefined) => Expression;

/** Changes each part that is not itself a sum, a `select` or a pair of parentheses. */
export function mapParts(value: Expression, change: PartChange, branch?: Entry): Expression {
  if (isSum(value))
    return revise(value, {
      operands: mapPreserving(value.operands, (term) => mapParts(term, change, branch)),
    });
  if (value.kind === "Paren") return revise(value, { inner: mapParts(value.inner, change, branch) });
  const branches = branchesOf(value);
  if (!branches || value.kind !== "Call") return change(value, branch);
  return withBranches(
    value,
    mapPreserving(branches.items, (entry) => revise(entry, { value: mapParts(entry.value, change, entry) })),
  );
}

export function partsOf(value: Expression): { part: Expression; branch: Entry | undefined }[] {
  const parts: ReturnType<typeof partsOf> = [];
  mapParts(value, (part, branch) => (parts.push({ part, branch }), part));
  return parts;
}

/** Replaces each item of each list by any number of items. */
export function mapItems(
  value: Expression,
  change: (item: Expression, branch: Entry | undefined) => Expression | readonly Expression[],
): Expression {
  return mapParts(value, (part, branch) => {
    if (part.kind !== "List") return part;
    const items: Expression[] = [];
    for (const item of part.items) {
      const changed = change(item, branch);
      if ("kind" in changed) items.push(changed);
      else items.push(...changed);
    }
    return withItems(part, items);
  });
}

/** A comment on the order of a list works only above its first item, so it stays there. */
function withItems(list: List, items: readonly Expression[]): List {
  if (items.length === list.items.length && items.every((item, index) => item === list.items[index]))
    return list;
  const [oldFirst, first] = [list.items[0], items[0]];
  const directives = (oldFirst ? commentsOf(oldFirst).before : []).filter(
    (comment) => mentions(comment, DO_NOT_SORT) || mentions(comment, KEEP_SORTED),
  );
  if (!first || directives.length === 0 || first.start === oldFirst?.start) return revise(list, { items });
  const moved = items.map((item) => {
    const before = commentsOf(item).before.filter((comment) => !directives.includes(comment));
    if (item === first) return reviseComments(item, { before: [...directives, ...before] });
    return item === oldFirst ? reviseComments(item, { before }) : item;
  });
  return revise(list, { items: moved });
}

/** Adds an item to the first list of a sum, or else as a list of its own. */
export function addItem(value: Expression | undefined, item: Expression, atEnd: boolean): Expression {
  if (!value || isName(value, "None")) return newList([item]);
  const terms = termsOf(value);
  const index = terms.findIndex(({ kind }) => kind === "List");
  const list = terms[index];
  if (list?.kind !== "List") return addTerm(value, newList([item]));
  const isOrdered =
    list.items[0] !== undefined && commentsOf(list.items[0]).before.some((c) => mentions(c, DO_NOT_SORT));
  const position = atEnd || isOrdered ? list.items.length : sortedPosition(list.items, item);
  const grown = withItems(list, list.items.toSpliced(position, 0, item));
  return isSum(value) ? revise(value, { operands: terms.with(index, grown) }) : grown;
}

export function addTerm(value: Expression, term: Expression): Binary {
  if (isSum(value))
    return revise(value, { operands: [...value.operands, term], operators: [...value.operators, "+"] });
  return newSum([bindsLoosely(value) ? newParen(value) : value, term]);
}

/** buildozer's order: what is no string, then strings by their bytes, with `//` labels last. */
function sortedPosition(items: readonly Expression[], item: Expression): number {
  const group = (node: Expression): number =>
    node.kind !== "String" ? 0 : node.value.startsWith("//") ? 2 : 1;
  const text = (node: Expression): string => (node.kind === "String" ? node.value : "");
  const position = items.findIndex(
    (other, index) =>
      (group(item) - group(other) || compareBytes(text(item), text(other))) < 0 &&
      !isFlagWithArgument(items[index - 1], other),
  );
  return position < 0 ? items.length : position;
}

/** As with `-framework UIKit`, which nothing may come between. */
function isFlagWithArgument(flag: Expression | undefined, next: Expression): boolean {
  if (flag?.kind !== "String" || next.kind !== "String" || !/^-[^=]+$/.test(flag.value)) return false;
  return !next.value.startsWith("-") || /^-(X[a-z]+|mllvm)$/.test(flag.value);
}

/** Whether `+` would take only a part of it. */
function bindsLoosely(value: Expression): boolean {
  const node = value.kind === "Identifier" && isNew(value) ? (parseCode(value.name)?.parsed ?? value) : value;
  if (node.kind === "Binary") return !["+", "-", "*", "/", "//", "%"].includes(node.operators[0] ?? "");
  if (node.kind === "Tuple") return !node.parenthesized;
  return node.kind === "Conditional" || node.kind === "Lambda" || node.kind === "Unary";
}
