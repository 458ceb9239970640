/** Edits to the items between a pair of brackets, which follow the layout that the author chose. */
import { insert, mergeDeletions, replace, type TextEdit } from "../../text/edit";
import type { Span } from "../../text/source";
import type { Node, SyntaxTree } from "../nodes";
import { Token } from "../parsing/tokens";
import { indentationAt, ownLines, withLineEndsOf } from "./lines";

/** Removes some of the items, with their commas and their own comments. */
export function removeItems(
  tree: SyntaxTree,
  items: readonly Node[],
  removed: ReadonlySet<Node>,
): TextEdit[] {
  const lastKept = items.findLastIndex((item) => !removed.has(item));
  const spans = items.flatMap((item, index): Span | Span[] => {
    if (!removed.has(item)) return [];
    const previous = items[index - 1];
    const next = items[index + 1];
    const comma = commaAfter(tree, item);
    const withComma = (comma ?? item).end;
    const lines = ownLines(tree.source, item);
    // A comment above the comma is about the next item.
    const own = lines ?? item;
    if (comma && !isBare(tree, own.end, comma.start)) return [own, comma];
    if (lines) return { start: lines.start, end: Math.max(lines.end, withComma) };
    // Items at the end of a row go with the comma before them, so that none is left trailing.
    const joinsPrevious =
      previous && isBare(tree, previous.end, item.start) && tree.source.onOneLine(previous.end, item.start);
    const endsRow = index > lastKept || (next && !tree.source.onOneLine(item.end, next.start));
    if (joinsPrevious && lastKept >= 0 && endsRow) {
      const lastBefore = items.findLast((other, at) => at < index && !removed.has(other));
      if (lastBefore && tree.source.onOneLine(lastBefore.end, item.start))
        return { start: lastBefore.end, end: item.end };
    }
    return { start: item.start, end: next && isBare(tree, item.end, next.start) ? next.start : withComma };
  });
  return mergeDeletions(spans);
}

/** Inserts `text` as an item before `items[index]`, or last. There must be an item to take the layout from. */
export function insertItem(
  tree: SyntaxTree,
  items: readonly Node[],
  index: number,
  text: string,
): TextEdit[] {
  const { source } = tree;
  const next = items[index];
  const neighbour = next ?? items.at(-1);
  if (!neighbour) throw new Error("insertItem needs a neighbour");
  const lines = ownLines(source, neighbour);
  if (!lines) return [next ? insert(next.start, `${text}, `) : insert(neighbour.end, `, ${text}`)];
  const line = withLineEndsOf(source, `${indentationAt(source, neighbour.start) ?? ""}${text},\n`);
  if (next) return [insert(lines.start, line)];
  const comma = commaAfter(tree, neighbour);
  if (comma && comma.start >= lines.end) return [insert(comma.end, ` ${text},`)];
  return [...(comma ? [] : [insert(neighbour.end, ",")]), insert(lines.end, line)];
}

/** Puts `reordered[i]` in the place of `items[i]`. Items on lines of their own move with their comments. */
export function reorderItems(
  tree: SyntaxTree,
  items: readonly Node[],
  reordered: readonly Node[],
): TextEdit[] {
  const { source } = tree;
  const byLines = items.every((item) => {
    const lines = ownLines(source, item);
    return lines && (commaAfter(tree, item)?.start ?? 0) < lines.end;
  });
  const spanOf = (item: Node): Span => (byLines ? (ownLines(source, item) ?? item) : item);
  const textOf = (item: Node): string => {
    const { start, end } = spanOf(item);
    const comma = byLines && !commaAfter(tree, item) ? "," : "";
    return source.text.slice(start, item.end) + comma + source.text.slice(item.end, end);
  };
  return items.flatMap((item, index) => {
    const moved = reordered[index] ?? item;
    return moved === item ? [] : replace(spanOf(item), textOf(moved));
  });
}

export function commaAfter({ tokens }: SyntaxTree, item: Node): Span | null {
  const index = tokens.indexAt(item.end);
  return tokens.kind(index) === Token.Comma ? { start: tokens.start(index), end: tokens.end(index) } : null;
}

/** Whether replacing the span would lose a comment. */
export function hasCommentsIn({ source, comments }: SyntaxTree, { start, end }: Span): boolean {
  return (
    source.text.slice(start, end).includes("#") &&
    comments.some((comment) => comment.start >= start && comment.start < end)
  );
}

/** Whether no comment stands in the gap between two items. */
function isBare({ source }: SyntaxTree, start: number, end: number): boolean {
  return !source.text.slice(start, end).includes("#");
}
