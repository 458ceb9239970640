import { BYTE_ORDER_MARK } from "./encoding";
import { prevailingLineEnding, type LineEnding } from "./line-endings";

/** A stretch of text, as offsets into its string. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A place as people count it: from 1, with columns in Unicode code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Gaps up to this long are scanned for line breaks, which spares most files their line table. */
const SHORT_GAP = 256;
const SURROGATE_PAIRS = /[\uD800-\uDBFF][\uDC00-\uDFFF]/g;

/** The text of one file. Everything else refers to it by offset; lines are worked out on demand. */
export class Source {
  private lineStartCache: number[] | null = null;
  private lineEndingCache: LineEnding | null = null;
  private pairCache: number[] | null = null;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  /** The offset of the first character after any byte-order mark. */
  get contentStart(): number {
    return this.text.startsWith(BYTE_ORDER_MARK) ? 1 : 0;
  }

  /** The line ending that most lines have. */
  get lineEnding(): LineEnding {
    return (this.lineEndingCache ??= prevailingLineEnding(this.text));
  }

  line(offset: number): number {
    return Math.max(1, countBelow(this.lineStarts, offset + 1));
  }

  position(offset: number): Position {
    const line = this.line(offset);
    const lineStart = Math.min(offset, this.lineSpan(line).start);
    this.pairCache ??= Array.from(this.text.matchAll(SURROGATE_PAIRS), (pair) => pair.index);
    const pairs = countBelow(this.pairCache, offset) - countBelow(this.pairCache, lineStart);
    return { line, column: offset - lineStart - pairs + 1 };
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** A line without its line ending. */
  lineSpan(line: number): Span {
    const start = this.lineStarts[line - 1] ?? this.text.length;
    const next = this.lineStarts[line];
    if (next === undefined) return { start, end: this.text.length };
    return { start, end: this.text[next - 2] === "\r" ? next - 2 : next - 1 };
  }

  /** The offset at which the line holding `offset` starts. */
  lineStart(offset: number): number {
    if (offset === 0) return 0;
    const lineBreak = this.text.lastIndexOf("\n", offset - 1);
    return lineBreak < 0 ? this.contentStart : lineBreak + 1;
  }

  /** Counts how many lines `to` lies below `from`. The count is negative when it lies above. */
  linesBetween(from: number, to: number): number {
    if (to < from || to - from > SHORT_GAP) return this.line(to) - this.line(from);
    let lines = 0;
    for (let offset = from; offset < to; offset++) {
      if (this.text.charCodeAt(offset) === 10) lines++;
    }
    return lines;
  }

  onOneLine(first: number, second: number): boolean {
    if (second < first || second - first > SHORT_GAP) return this.line(first) === this.line(second);
    const { text } = this;
    for (let offset = first; offset < second; offset++) if (text.charCodeAt(offset) === 10) return false;
    return true;
  }

  private get lineStarts(): readonly number[] {
    if (this.lineStartCache) return this.lineStartCache;
    const starts = [this.contentStart];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) starts.push(at + 1);
    this.lineStartCache = starts;
    return starts;
  }
}

/** This is the inverse of `Source.position`. A column past the end of its line gives that end. */
export function offsetOf(source: Source, { line, column }: Position): number {
  const { start, end } = source.lineSpan(line);
  const characters = Array.from(source.text.slice(start, Math.min(end, start + 2 * column)));
  return start + characters.slice(0, column - 1).join("").length;
}

/** How many numbers of an ascending list are smaller than `limit`. */
export function countBelow(ascending: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ascending[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Finds the span that holds an offset, or else the next one. The spans must be in order and apart. */
export function firstEndingAfter<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  let low = 0;
  let high = spans.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((spans[middle]?.end ?? Infinity) <= offset) low = middle + 1;
    else high = middle;
  }
  return spans[low];
}

/** The span of the word that another span starts with. */
export function wordAt({ start }: Span, word: string): Span {
  return { start, end: start + word.length };
}
