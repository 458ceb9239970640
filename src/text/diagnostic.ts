import type { Source, Span } from "./source";

export type Severity = "warning" | "error";

/** Something found at a place in a user's file. Plain data, so that it can cross threads. */
export interface Diagnostic {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  /** What to do about it, where the message does not already say. */
  readonly hint?: string;
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly excerpt: Excerpt;
}

/** The first line of a diagnostic, cut around the marked text so that a huge line stays readable. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

export type Finding = Pick<Diagnostic, "rule" | "severity" | "message" | "hint">;

const EXCERPT_PART = 100;

export function diagnose(source: Source, span: Span, finding: Finding): Diagnostic {
  const { line, column } = source.position(span.start);
  const end = source.position(span.end);
  return {
    ...finding,
    path: source.path,
    line,
    column,
    endLine: end.line,
    endColumn: end.column,
    excerpt: excerpt(source.text, source.lineSpan(line), span),
  };
}

function excerpt(text: string, line: Span, span: Span): Excerpt {
  const start = Math.min(span.start, line.end);
  const end = Math.min(span.end, line.end, start + EXCERPT_PART);
  const from = Math.max(line.start, start - EXCERPT_PART);
  const to = Math.min(line.end, end + EXCERPT_PART);
  return {
    before: (from > line.start ? "..." : "") + text.slice(from, start),
    marked: text.slice(start, end),
    after: text.slice(end, to) + (to < line.end ? "..." : ""),
  };
}

/** Thrown when a user's file cannot be processed: it does not parse, or it is past a limit. */
export class SourceError extends Error {
  override readonly name = "SourceError";

  constructor(readonly diagnostic: Diagnostic) {
    const { path, line, column, message, hint } = diagnostic;
    super(`${path}:${line}:${column}: ${message}${hint === undefined ? "" : `; ${hint}`}`);
  }
}
