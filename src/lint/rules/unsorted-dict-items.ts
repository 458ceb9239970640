import { compareBytes } from "../../bazel/orders";
import { calledName } from "../../syntax/calls";
import { isMarked } from "../../syntax/comments";
import type { Entry } from "../../syntax/nodes";
import { reorderItems } from "../../syntax/patch/items";
import { defineRule } from "../rule";

/**
 * A dict whose string keys are not in order.
 *
 * Sorted keys are easier to find, and cause fewer merge conflicts. Keys that start with `_` go last, and so does
 * `//conditions:default`. A comment with `@unsorted-dict-items` exempts all that it stands on.
 *
 * @bad BUILD
 * FLAGS = select({
 *     "//conditions:default": [],
 *     ":debug": ["-g"],
 * })
 * @good
 * FLAGS = select({
 *     ":debug": ["-g"],
 *     "//conditions:default": [],
 * })
 * @fix Sorts the entries, with their comments. It is safe only in a `select()`, since the order of any other dict can be seen by iterating it.
 */
export default defineRule({
  name: "unsorted-dict-items",
  preset: null,
  nodes: {
    Dict(dict, context) {
      const entries = dict.items.filter(({ key }) => key.kind === "String");
      const misplaced = entries.filter(
        (entry, index) => index > 0 && compare(entries[index - 1] ?? entry, entry) > 0,
      );
      if (
        misplaced.length === 0 ||
        [dict, ...context.ancestors].some((node) => isMarked(node, "@unsorted-dict-items"))
      )
        return;
      const parent = context.ancestors.at(-1);
      const edits = reorderItems(context.tree, entries, entries.toSorted(compare));
      const fix = {
        title: "sort the entries",
        safe: parent !== undefined && calledName(parent) === "select",
        edits,
      };
      for (const entry of misplaced)
        context.report(entry, { message: "this key belongs before the one above it", fix });
    },
  },
});

function compare(a: Entry, b: Entry): number {
  const first = keyOf(a);
  const second = keyOf(b);
  return groupOf(first) - groupOf(second) || compareBytes(first, second);
}

function keyOf({ key }: Entry): string {
  return key.kind === "String" ? key.value : "";
}

/** Private attributes come last, and the default branch of a `select` comes after the other keys. */
function groupOf(key: string): number {
  if (key.startsWith("_")) return 2;
  return key === "//conditions:default" ? 1 : 0;
}
