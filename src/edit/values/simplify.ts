/** Tidies a list value after an `add` or a `remove`, as far as that keeps its meaning and all its comments. */
import { hasLineComments } from "../../format/print-expression";
import type { Expression, Node, StringLiteral } from "../../syntax/nodes";
import { newList, revise } from "../draft/nodes";
import { holdsComments } from "./code";
import { sameText } from "./labels";
import { addItems, branchesOf, isSum, mapItems, partsOf, termsOf } from "./lists";

export const DEFAULT_CONDITION = "//conditions:default";

export function simplify(value: Expression, orderMatters: boolean): Expression {
  return joinLists(orderMatters ? value : hoist(value), orderMatters);
}

/** The lists of a `select` that always yields one of them. Without a default it is also a check, and must stay. */
function exhaustiveBranches(term: Expression): (readonly Expression[])[] | undefined {
  const entries = branchesOf(term)?.items ?? [];
  const lists = entries.map(({ value }) => value).filter((value) => value.kind === "List");
  const hasDefault = entries.some(({ key }) => sameText(DEFAULT_CONDITION)(key));
  return hasDefault && lists.length === entries.length ? lists.map(({ items }) => items) : undefined;
}

function commonItems(term: Expression): StringLiteral[] {
  const lists = exhaustiveBranches(term) ?? [];
  const strings = lists.map((items) => items.filter((item) => item.kind === "String"));
  if (strings.some(({ length }, index) => length !== lists[index]?.length)) return [];
  const [first = [], ...others] = strings;
  const sets = others.map((items) => new Set(items.map(({ value }) => value)));
  return first.filter(({ value }) => sets.every((set) => set.has(value)));
}

/** Takes the items that every branch has out of the branches, unless a copy has a comment or lies outside them. */
function hoist(value: Expression): Expression {
  const common = new Map(
    termsOf(value)
      .flatMap(commonItems)
      .map((item) => [item.value, item]),
  );
  if (common.size === 0) return value;
  for (const { part, branch } of partsOf(value))
    for (const item of part.kind === "List" ? part.items : [])
      if (item.kind === "String" && (!branch || item.comments !== null)) common.delete(item.value);
  if (common.size === 0) return value;
  const rest = mapItems(value, (item) => (item.kind === "String" && common.has(item.value) ? [] : item));
  return addItems(rest, [...common.values()], true);
}

/** Drops empty terms, and merges the lists that a sum starts with. */
function joinLists(value: Expression, orderMatters: boolean): Expression {
  const terms = termsOf(value);
  if (terms.length > 1 && terms.some(hasLineComments)) return value;
  const kept: Expression[] = [];
  for (const term of terms) {
    const isVoid =
      !orderMatters && exhaustiveBranches(term)?.every(({ length }) => length === 0) && !holdsComments(term);
    const next = isVoid ? newList([]) : term;
    const [only] = kept.length === 1 ? kept : [];
    if (only?.kind === "List" && next.kind === "List" && !only.comments && !next.comments)
      kept[0] = newList([...only.items, ...next.items]);
    else if (only && isEmptyList(only)) kept[0] = next;
    else if (kept.length === 0 || !isEmptyList(next)) kept.push(next);
  }
  if (kept.length === 1 || !isSum(value)) return kept[0] ?? value;
  return kept.length === terms.length
    ? value
    : revise(value, { operands: kept, operators: kept.slice(1).map(() => "+" as const) });
}

function isEmptyList(node: Node): boolean {
  return node.kind === "List" && node.items.length === 0 && node.comments === null;
}
