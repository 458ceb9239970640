/** Bazel rejects a list that has a label twice in one configuration. */
import type { Entry, Expression, List } from "../../syntax/nodes";
import { remember } from "../../text/remember";
import { withCommentsOf } from "../draft/nodes";
import type { Finder } from "./attribute";
import { codeKey } from "./code";
import { sameText } from "./labels";
import { mapItems, partsOf } from "./lists";
import { DEFAULT_CONDITION } from "./simplify";

export interface Place {
  readonly item: Expression;
  readonly list: List;
}

/** Pairs each needless copy of a sought item with the copy that stays: one outside all branches, or else the first. */
export function repeatsIn(value: Expression, find: Finder): { repeat: Place; kept: Place }[] {
  const firsts = new Map<string, Place>();
  const repeats: ReturnType<typeof repeatsIn> = [];
  const rank = (branch: Entry | undefined): number => Number(branch !== undefined);
  for (const { part: list, branch } of partsOf(value).sort((a, b) => rank(a.branch) - rank(b.branch))) {
    if (list.kind !== "List") continue;
    for (const item of list.items) {
      const key = find(item);
      if (key === undefined) continue;
      // The defaults of two `select` calls need not apply together.
      const isDefault = branch !== undefined && sameText(DEFAULT_CONDITION)(branch.key);
      const scoped = branch ? `${isDefault ? branch.start : codeKey(branch.key)}\n${key}` : key;
      const kept = firsts.get(key) ?? firsts.get(scoped);
      if (kept) repeats.push({ repeat: { item, list }, kept });
      else firsts.set(scoped, { item, list });
    }
  }
  return repeats;
}

/** The copy that stays gets the comments of those that go. */
export function withoutRepeats(value: Expression, find: Finder): Expression {
  const repeats = repeatsIn(value, find);
  if (repeats.length === 0) return value;
  const dropped = new Set(repeats.map(({ repeat }) => repeat.item));
  const absorbed = new Map<Expression, Expression[]>();
  for (const { repeat, kept } of repeats) remember(absorbed, kept.item, () => []).push(repeat.item);
  return mapItems(value, (item) => (dropped.has(item) ? [] : withCommentsOf(item, absorbed.get(item) ?? [])));
}
