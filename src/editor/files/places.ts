/** Places as editors count them: from 0, with columns in UTF-16 units, and without a byte-order mark. */
import { resolve } from "node:path";
import type { Range as HumanRange } from "../../text/diagnostic";
import type { TextEdit } from "../../text/edit";
import { offsetOf, type Source, type Span } from "../../text/source";

export interface Point {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Point;
  readonly end: Point;
}

export interface Place {
  /** This is absolute. */
  readonly path: string;
  readonly range: Range;
}

export interface Edit {
  readonly range: Range;
  readonly newText: string;
}

/** The keys are absolute paths. */
export type Edits = ReadonlyMap<string, readonly Edit[]>;

export const FILE_START: Span = { start: 0, end: 0 };

export function offsetAt(source: Source, { line, character }: Point): number {
  const { start, end } = source.lineSpan(line + 1);
  return Math.min(start + character, end);
}

export function pointAt(source: Source, offset: number): Point {
  const line = source.line(offset);
  return { line: line - 1, character: Math.max(0, offset - source.lineSpan(line).start) };
}

export function rangeIn(source: Source, { start, end }: Span): Range {
  return { start: pointAt(source, start), end: pointAt(source, end) };
}

export function placeIn(source: Source, span: Span): Place {
  return { path: resolve(source.path), range: rangeIn(source, span) };
}

/** A diagnostic counts its columns in code points. */
export function spanOfFinding(source: Source, { line, column, endLine, endColumn }: HumanRange): Span {
  return {
    start: offsetOf(source, { line, column }),
    end: offsetOf(source, { line: endLine, column: endColumn }),
  };
}

export function editsIn(source: Source, edits: readonly TextEdit[]): Edit[] {
  return edits.map((edit) => ({ range: rangeIn(source, edit), newText: edit.text }));
}

/** Gives one edit of whole lines, so that the editor keeps its marks in the lines above and below. */
export function editsTowards(source: Source, text: string): Edit[] {
  if (text === source.text) return [];
  const linesOf = (whole: string): string[] => whole.replace(/^\uFEFF/, "").split(/(?<=\n)/);
  const [before, after] = [linesOf(source.text), linesOf(text)];
  const most = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const start = source.contentStart + before.slice(0, head).join("").length;
  const end = source.text.length - before.slice(before.length - tail).join("").length;
  return editsIn(source, [{ start, end, text: after.slice(head, after.length - tail).join("") }]);
}
