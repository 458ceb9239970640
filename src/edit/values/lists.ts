/** The lists that an attribute's value is made of: the terms of a sum, and the branches of a `select`. */
import { compareBytes } from "../../bazel/orders";
import { DO_NOT_SORT, KEEP_SORTED } from "../../format/rewrite";
import { calledName, isName } from "../../syntax/calls";
import { commentsOf, mentions } from "../../syntax/comments";
import { mapPreserving } from "../../syntax/lists";
import type { Binary, Call, Comment, Dict, Entry, Expression, List, Node } from "../../syntax/nodes";
import { newList, newParen, newSum, revise, reviseComments } from "../draft/nodes";
import { codeOf } from "./code";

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
  mapParts(value, (part, branch) => {
    parts.push({ part, branch });
    return part;
  });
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

/** The comments on the order of a list, which work only above its first item. */
export function orderComments({ items }: List): Comment[] {
  return items[0]?.comments?.before.filter(isOrderComment) ?? [];
}

export function isOrderComment(comment: Comment): boolean {
  return mentions(comment, DO_NOT_SORT) || mentions(comment, KEEP_SORTED);
}

/** The comments on the list's order stay on top. */
export function withItems(list: List, items: readonly Expression[]): List {
  if (items.length === list.items.length && items.every((item, index) => item === list.items[index]))
    return list;
  const first = items[0];
  const directives = orderComments(list);
  if (!first || directives.length === 0 || first.start === list.items[0]?.start)
    return revise(list, { items });
  const moved = items.map((item, index) => {
    const all = commentsOf(item).before;
    const before = all.filter((comment) => !directives.includes(comment));
    if (index === 0) return reviseComments(item, { before: [...directives, ...before] });
    return before.length < all.length ? reviseComments(item, { before }) : item;
  });
  return revise(list, { items: moved });
}

/** Adds items to the first list of a sum, or else as a list of their own. */
export function addItems(
  value: Expression | undefined,
  items: readonly Expression[],
  atEnd: boolean,
): Expression {
  const fresh = (): List => newList(atEnd ? items : sortedIn([], items));
  if (!value || isName(value, "None")) return fresh();
  const terms = termsOf(value);
  const index = terms.findIndex(({ kind }) => kind === "List");
  const list = terms[index];
  if (list?.kind !== "List") return addTerm(value, fresh());
  const isOrdered = atEnd || orderComments(list).some((comment) => mentions(comment, DO_NOT_SORT));
  const grown = withItems(list, isOrdered ? [...list.items, ...items] : sortedIn(list.items, items));
  return isSum(value) ? revise(value, { operands: terms.with(index, grown) }) : grown;
}

export function addTerm(value: Expression, term: Expression): Binary {
  if (isSum(value))
    return revise(value, { operands: [...value.operands, term], operators: [...value.operators, "+"] });
  return newSum([bindsLoosely(value) ? newParen(value) : value, term]);
}

/** Puts each added item before the first old one that it precedes. The old ones need not be in order. */
function sortedIn(items: readonly Expression[], added: readonly Expression[]): Expression[] {
  const waiting = added.length > 1 ? added.toSorted(compareItems) : added;
  const merged: Expression[] = [];
  let next = 0;
  let previous: Expression | undefined;
  for (const old of items) {
    for (; next < waiting.length; next++) {
      const item = waiting[next] as Expression;
      if (compareItems(item, old) >= 0 || isFlagWithArgument(previous, old)) break;
      merged.push(item);
    }
    merged.push(old);
    previous = old;
  }
  for (; next < waiting.length; next++) merged.push(waiting[next] as Expression);
  return merged;
}

/** Follows buildozer's order: what is no string, then strings by their bytes, with `//` labels last. */
function compareItems(a: Expression, b: Expression): number {
  if (a.kind !== "String" || b.kind !== "String")
    return Number(a.kind === "String") - Number(b.kind === "String");
  return (
    Number(a.value.startsWith("//")) - Number(b.value.startsWith("//")) || compareBytes(a.value, b.value)
  );
}

/** Nothing may come between a flag and its argument, as in `-framework UIKit`. */
function isFlagWithArgument(flag: Expression | undefined, next: Expression): boolean {
  if (flag?.kind !== "String" || next.kind !== "String" || !/^-[^=]+$/.test(flag.value)) return false;
  return !next.value.startsWith("-") || /^-(X[a-z]+|mllvm)$/.test(flag.value);
}

/** Whether `+` would take only a part of it. */
function bindsLoosely(value: Expression): boolean {
  const node = codeOf(value)?.parsed ?? value;
  if (node.kind === "Binary") return !["+", "-", "*", "/", "//", "%"].includes(node.operators[0] ?? "");
  if (node.kind === "Tuple") return !node.parenthesized;
  return node.kind === "Conditional" || node.kind === "Lambda" || node.kind === "Unary";
}
