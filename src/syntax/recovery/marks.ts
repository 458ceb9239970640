/** Finds the strings, comments and punctuation of any text. Unlike the lexer, it never fails. */
import type { Span } from "../../text/source";

export interface Mark extends Span {
  readonly kind: "string" | "comment" | "open" | "close" | "comma" | "newline";
  readonly text: string;
  /** The quotes that a string lacks at its end. */
  readonly missing: string;
}

const ESCAPE = String.raw`\\(?:\r\n|[^])`;
const long = (q: string): string =>
  String.raw`(${q}{3})[^${q}\\]*(?:(?:${ESCAPE}|${q}(?!${q}{2}))[^${q}\\]*)*(${q}{3})?`;
const short = (q: string): string => String.raw`(${q})[^${q}\\\r\n]*(?:${ESCAPE}[^${q}\\\r\n]*)*(${q})?`;
const MARK = new RegExp(
  [long('"'), long("'"), short('"'), short("'"), String.raw`#[^\r\n]*|\\\r?\n|\r?\n|[()[\]{},]`].join("|"),
  "g",
);

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

export function marksOf(whole: string): Mark[] {
  const marks: Mark[] = [];
  for (const match of whole.matchAll(MARK)) {
    const [text] = match;
    if (text.startsWith("\\")) continue;
    const opening = match[1] ?? match[3] ?? match[5] ?? match[7];
    const isClosed = (match[2] ?? match[4] ?? match[6] ?? match[8]) !== undefined;
    const kind = opening ? "string" : kindOf(text);
    const missing = opening && !isClosed ? opening : "";
    marks.push({ kind, text, missing, start: match.index, end: match.index + text.length });
  }
  return marks;
}

function kindOf(text: string): Mark["kind"] {
  if (text.startsWith("#")) return "comment";
  if (text === ",") return "comma";
  if (text.endsWith("\n")) return "newline";
  return text in CLOSERS ? "open" : "close";
}

/** Gives the offset just after the last code that comes before an offset. */
export function endOfCodeBefore(text: string, marks: readonly Mark[], offset: number): number {
  const comments = new Map(
    marks.filter(({ kind }) => kind === "comment").map(({ start, end }) => [end, start]),
  );
  let at = offset;
  while (at > 0 && (comments.has(at) || /\s/.test(text.charAt(at - 1)))) at = comments.get(at) ?? at - 1;
  return at;
}

/** Puts spaces in place of a span, and keeps its line breaks. */
export function blanked(text: string, { start, end }: Span): string {
  return text.slice(0, start) + text.slice(start, end).replace(/[^\r\n]/g, " ") + text.slice(end);
}

export function inserted(text: string, offset: number, added: string): string {
  return text.slice(0, offset) + added + text.slice(offset);
}
