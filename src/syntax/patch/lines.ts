/** The lines that a node occupies, for edits that add, remove or move whole lines. */
import type { Source, Span } from "../../text/source";
import { commentsOf } from "../comments";
import type { Node } from "../nodes";

/** What may follow an item or a statement on its last line. */
const REST_OF_LINE = /[ \t]*[,;]*[ \t]*(?:#[^\n]*)?\r?(?:\n|$)/y;

/** The white space before `offset` on its line, or null if other text stands there. */
export function indentationAt(source: Source, offset: number): string | null {
  let start = offset;
  while (source.text[start - 1] === " " || source.text[start - 1] === "\t") start--;
  return start <= source.contentStart || source.text[start - 1] === "\n"
    ? source.text.slice(start, offset)
    : null;
}

/** The start of the next line, or null if more than a comma and a comment follows `offset` on this one. */
export function endOfLine(source: Source, offset: number): number | null {
  REST_OF_LINE.lastIndex = offset;
  return REST_OF_LINE.test(source.text) ? REST_OF_LINE.lastIndex : null;
}

/** Gives the whole lines of a node, with the comment lines above it, or null if it shares a line with other code. */
export function ownLines(source: Source, node: Node): Span | null {
  const end = endOfLine(source, node.end);
  if (end === null || indentationAt(source, node.start) === null) return null;
  let { start } = node;
  for (const comment of commentsOf(node).before.toReversed()) {
    // A comment above the previous item's comma is this node's too, but its line cannot come along.
    if (indentationAt(source, comment.start) === null || source.text.slice(comment.end, start).trim() !== "")
      break;
    start = comment.start;
  }
  return { start: source.lineStart(start), end };
}

/** Converts the line ends of a text to those of the file. */
export function withLineEndsOf(source: Source, text: string): string {
  return text.includes("\n") ? text.replace(/\r?\n/g, source.lineEnding) : text;
}

/** The end of the blank lines that start at `offset`. */
export function skipBlankLines(source: Source, offset: number): number {
  const blank = /(?:[ \t]*\r?\n)*/y;
  blank.lastIndex = offset;
  blank.test(source.text);
  return blank.lastIndex;
}
