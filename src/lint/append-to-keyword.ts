import { findKeyword } from "../syntax/calls";
import type { Call, SyntaxTree } from "../syntax/nodes";
import { insertItem } from "../syntax/patch/items";
import type { TextEdit } from "../text/edit";

/** Adds an item to the list that a keyword is given. If the call lacks the keyword, it gets `keyword = whole`. */
export function appendToKeyword(
  tree: SyntaxTree,
  call: Call,
  keyword: string,
  { item, whole }: { item: string; whole: string },
): TextEdit[] | undefined {
  const value = findKeyword(call, keyword)?.value;
  if (value && value.kind !== "List") return undefined;
  const items = value?.items ?? call.args;
  if (items.length === 0) return undefined;
  return insertItem(tree, items, items.length, value ? item : `${keyword} = ${whole}`);
}
