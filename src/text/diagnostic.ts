import type { TextEdit } from "./edit";
import type { Source, Span } from "./source";

export type Severity = "warning" | "error";

/** A span as people count it. The end is exclusive. */
export interface Range {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** Something found at a place in a user's file. It is plain data, so that it can cross threads. */
export interface Diagnostic extends Range {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  /** What to do about it, where the message does not already say. */
  readonly hint?: string;
  readonly path: string;
  readonly excerpt: Excerpt;
  readonly fix?: Fix<Range & { readonly text: string }>;
  /** The calls that led there, if any did. The innermost comes last. */
  readonly stack?: readonly StackEntry[];
}

export interface StackEntry {
  /** The function's name, which is `<toplevel>` outside any function. */
  readonly name: string;
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

export interface Fix<Edit = TextEdit> {
  /** What it does, as an order: "remove the load". */
  readonly title: string;
  /** Whether it is sure to keep the file's meaning. */
  readonly safe: boolean;
  readonly edits: readonly Edit[];
  /** What else the user must do for the fix to work. */
  readonly caveat?: string;
}

/** The first line of a diagnostic, cut around the marked text so that a huge line stays readable. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

export type Finding = Pick<Diagnostic, "rule" | "severity" | "message" | "hint" | "fix">;

const EXCERPT_PART = 100;

export function diagnose(
  source: Source,
  span: Span,
  { rule, severity, message, hint, fix }: Finding,
): Diagnostic {
  const { line, column, endLine, endColumn } = rangeOf(source, span);
  const shown = excerpt(source.text, source.lineSpan(line), span);
  return {
    rule,
    severity,
    message,
    hint,
    path: source.path,
    line,
    column,
    endLine,
    endColumn,
    excerpt: shown,
    fix,
  };
}

export function rangeOf(source: Source, span: Span): Range {
  const start = source.position(span.start);
  const end = source.position(span.end);
  return { line: start.line, column: start.column, endLine: end.line, endColumn: end.column };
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

/** Keeps one diagnostic for each message at each place, in the order in which they first come. */
export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ path, line, column, message }: Diagnostic): string =>
    [path, line, column, message].join("\0");
  return [...new Map(diagnostics.map((each) => [keyOf(each), each])).values()];
}

/** This is thrown when a user's file cannot be processed: it does not parse, or it is past a limit. */
export class SourceError extends Error {
  override readonly name = "SourceError";

  constructor(readonly diagnostic: Diagnostic) {
    const { path, line, column, message, hint } = diagnostic;
    super(`${path}:${line}:${column}: ${message}${hint === undefined ? "" : `; ${hint}`}`);
  }
}
