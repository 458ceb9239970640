/** Tidies a list value after an `add` or a `remove`, as far as that keeps its meaning and all its comments. */
import type { Expression, Node, StringLiteral } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walker.generated";
import { newList, revise } from "../draft/nodes";
import { sameText } from "./labels";
import { addItem, branchesOf, isSum, mapItems, termsOf } from "./lists";

export const DEFAULT_CONDITION = "//conditions:default";

export function simplify(value: Expression, orderMatters: boolean): Expression {
  return joinLists(
    orderMatters ? value : termsOf(value).flatMap(commonItems).reduce(hoist, value),
    orderMatters,
  );
}

/** The lists of a `select` that always yields one of them. Without a default it is also a check, and must stay. */
function exhaustiveBranches(term: Expression): (readonly Expression[])[] | undefined {
  const entries = branchesOf(term)?.items ?? [];
  const lists = entries.flatMap(({ value }) => (value.kind === "List" ? [value.items] : []));
  const hasDefault = entries.some(({ key }) => sameText(DEFAULT_CONDITION)(key));
  return hasDefault && lists.length === entries.length ? lists : undefined;
}

function commonItems(term: Expression): StringLiteral[] {
  const [first = [], ...others] = exhaustiveBranches(term) ?? [];
  if (![first, ...others].flat().every(({ kind }) => kind === "String")) return [];
  return first.filter(
    (item): item is StringLiteral =>
      item.kind === "String" && others.every((items) => items.some(sameText(item.value))),
  );
}

/** Takes an item that every branch has out of the branches. */
function hoist(value: Expression, item: StringLiteral): Expression {
  const copies: Expression[] = [];
  const rest = mapItems(value, (other, branch) => {
    if (!sameText(item.value)(other)) return other;
    copies.push(branch ? other : value);
    return [];
  });
  const isHoistable = copies.every((copy) => copy !== value && copy.comments === null);
  return isHoistable ? addItem(rest, item, true) : value;
}

/** Drops empty terms, and merges the lists that a sum starts with. */
function joinLists(value: Expression, orderMatters: boolean): Expression {
  const terms = termsOf(value);
  if (terms.length > 1 && terms.some(({ comments }) => comments?.before[0] ?? comments?.suffix[0]))
    return value;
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

function holdsComments(node: Node): boolean {
  let found = node.comments !== null;
  forEachChild(node, (child) => (found ||= holdsComments(child)));
  return found;
}
