/** Sorts the strings among a list's items and drops repeated ones, without losing a comment. */
import { compareListItems } from "../../bazel/orders";
import type { Tables } from "../../bazel/tables";
import { commentsOf, hasCommentsBefore, withComments } from "../../syntax/comments";
import { splitIntoRuns } from "../../syntax/lists";
import type { Comment, Node, StringLiteral } from "../../syntax/nodes";
import { absorbComments } from "./absorb";

/** Sorts each run of strings on its own. Any other item, and any comment line, starts a new run. */
export function sortStrings<T extends Node>(
  items: readonly T[],
  tables: Tables,
): readonly (T | StringLiteral)[] {
  const compare = (a: StringLiteral, b: StringLiteral): number =>
    compareListItems(a.value, b.value, tables.stripLeadingSlashes);
  const isOutOfPlace = (item: Node, index: number): boolean => {
    const previous: Node | undefined = index > 0 ? items[index - 1] : undefined;
    return previous?.kind === "String" && continuesRun(previous, item) && compare(previous, item) >= 0;
  };
  if (!items.some(isOutOfPlace)) return items;

  return splitIntoRuns<T>(items, continuesRun).flatMap((run): readonly (T | StringLiteral)[] => {
    const [first, ...others] = (run as Node[]).filter((item) => item.kind === "String");
    if (!first || others.length === 0) return run;
    // The comment lines above a run are its heading, and stay on top.
    const heading = commentsOf(first).before;
    const sorted = dropRepeats([withComments(first, { before: [] }), ...others].sort(compare)).items;
    return sorted.map((item, index) => (index === 0 ? prependComments(item, heading) : item));
  });
}

/**
 * Keeps the first of equal strings. A repeat's suffix comment goes to that first one, and the lines above it
 * go to the next string that stays; the orphans are those that no such string follows.
 */
export function dropRepeats<T extends Node>(
  items: readonly T[],
): { items: readonly T[]; orphans: Comment[] } {
  const kept: T[] = [];
  const firsts = new Map<string, { index: number; repeats: T[] }>();
  let orphans: Comment[] = [];
  for (const item of items) {
    const first = item.kind === "String" ? firsts.get(item.value) : undefined;
    if (item.kind !== "String") {
      kept.push(item);
    } else if (first) {
      for (const comment of commentsOf(item).before) orphans.push(comment);
      if (item.comments) first.repeats.push(withComments(item, { before: [] }));
    } else {
      firsts.set(item.value, { index: kept.length, repeats: [] });
      kept.push(prependComments(item, orphans));
      orphans = [];
    }
  }
  if (kept.length === items.length) return { items, orphans };
  for (const { index, repeats } of firsts.values()) kept[index] = absorbComments(kept[index] as T, repeats);
  return { items: kept, orphans };
}

function continuesRun(previous: Node, item: Node): item is StringLiteral {
  return previous.kind === "String" && item.kind === "String" && !hasCommentsBefore(item);
}

function prependComments<T extends Node>(node: T, comments: readonly Comment[]): T {
  return comments.length > 0
    ? withComments(node, { before: [...comments, ...commentsOf(node).before] })
    : node;
}
