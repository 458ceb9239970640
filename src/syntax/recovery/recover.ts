/**
 * Parses half-typed text, for an editor. The text is mended until the ordinary parser takes it, so that parser stays
 * as fast as it is. A repair adds to the end of a line or puts spaces in place of an argument or a statement, so all
 * code that is kept has its line and its column.
 */
import { SourceError, type Diagnostic } from "../../text/diagnostic";
import { offsetOf, Source, type Span } from "../../text/source";
import type { SyntaxTree } from "../nodes";
import { parseSource } from "../parse";
import { indentAt, withBracketsClosed } from "./brackets";
import { blanked, endOfCodeBefore, inserted, marksOf, type Mark } from "./marks";

export interface Recovered {
  /** Its source is the mended text. */
  readonly tree: SyntaxTree;
  /** This is the first error, as a batch command reports it. */
  readonly error: Diagnostic | undefined;
}

const MOST_REPAIRS = 12;
const ENDINGS = [",", " pass", " None", ":", ": pass", "(): pass", " in []: pass"];

export function parseRecovering(source: Source): Recovered {
  const parsed = attempt(source);
  if ("root" in parsed) return { tree: parsed, error: undefined };
  const closed = withBracketsClosed(source.text);
  for (const mend of [() => closed, () => statementsOf(closed).map(mendStatement).join("")]) {
    const tree = attempt(new Source(source.path, mend()));
    if ("root" in tree) return { tree, error: parsed };
  }
  return { tree: parseSource(new Source(source.path, "")), error: parsed };
}

function attempt(source: Source): SyntaxTree | Diagnostic {
  try {
    return parseSource(source);
  } catch (error) {
    if (error instanceof SourceError) return error.diagnostic;
    throw error;
  }
}

/** Cuts a text before each top-level statement. */
function statementsOf(text: string): string[] {
  const starts = [0];
  let depth = 0;
  for (const { kind, end } of marksOf(text)) {
    if (kind === "open" || kind === "close") depth += kind === "open" ? 1 : -1;
    if (kind === "newline" && depth <= 0 && /^(?!else\b|elif\b)[^\s#]/.test(text.slice(end, end + 5)))
      starts.push(end);
  }
  return starts.map((start, at) => text.slice(start, starts[at + 1]));
}

/** Takes the first repair that gets the parser to a later line, or else the one that drops the failing line. */
function mendStatement(original: string): string {
  let text = original;
  for (let count = 0; count < MOST_REPAIRS; count++) {
    const failure = failureIn(text);
    if (!failure) return text;
    let chosen = text;
    for (chosen of repairsOf(text, failure.offset))
      if ((failureIn(chosen)?.line ?? Infinity) > failure.line) break;
    text = chosen;
  }
  return failureIn(text) ? blanked(text, { start: 0, end: text.length }) : text;
}

function failureIn(text: string): { line: number; offset: number } | undefined {
  const source = new Source("", text);
  const result = attempt(source);
  return "root" in result ? undefined : { line: result.line, offset: offsetOf(source, result) };
}

function* repairsOf(text: string, offset: number): Generator<string> {
  const marks = marksOf(text);
  const last = endOfCodeBefore(text, marks, offset);
  const endsLine = (at: number): boolean => /^[ \t]*(#|\r?\n|$)/.test(text.slice(at));
  // After a dot at the end of a line, the parser takes the name on the next line for a field.
  const dots = [...text.slice(0, offset + 1).matchAll(/(?<=[\w)\]])\.(?![\w.])/g)];
  for (const { index } of dots.slice(-1))
    yield (
      text.slice(0, index) +
      (endsLine(index + 1) && depthAt(marks, index) > 0 ? "," : " ") +
      text.slice(index + 1)
    );
  const { argument, statement } = piecesAround(text, marks, offset);
  // The parser may stop only at the name that starts the next argument, or after it.
  const lineBefore = endOfCodeBefore(text, marks, text.lastIndexOf("\n", offset - 1) + 1);
  for (const at of new Set([last, endOfCodeBefore(text, marks, statement.end), lineBefore]))
    if (at > 0 && endsLine(at)) for (const ending of ENDINGS) yield inserted(text, at, ending);
  if (argument) yield blanked(text, argument);
  const start = statement.start + indentAt(text, statement.start);
  const without = blanked(text, statement);
  const lineEnd = start + without.slice(start).search(/\r?\n|$/);
  // A header must stay one, or the block below it would be lost too.
  for (const filler of ["pass", "if 0:"]) yield without.slice(0, start) + filler + without.slice(lineEnd);
  yield without;
}

function depthAt(marks: readonly Mark[], offset: number): number {
  const count = (kind: Mark["kind"]): number =>
    marks.filter((each) => each.kind === kind && each.start < offset).length;
  return count("open") - count("close");
}

/** Gives the innermost argument or item at an offset with its comma, and the statement without its block. */
function piecesAround(
  text: string,
  marks: readonly Mark[],
  offset: number,
): { argument?: Span; statement: Span } {
  const starts: number[] = [];
  let start = 0;
  let argument: Span | undefined;
  let depthOfArgument: number | undefined;
  for (const mark of marks) {
    const { kind } = mark;
    if (mark.start >= offset) depthOfArgument ??= starts.length;
    if (starts.length === depthOfArgument && (kind === "comma" || kind === "close"))
      argument ??=
        starts.length > 0
          ? { start: starts.at(-1) ?? 0, end: kind === "comma" ? mark.end : mark.start }
          : undefined;
    if (kind === "close" || kind === "comma") {
      const wasInside = starts.pop() !== undefined;
      if (kind === "comma" && wasInside) starts.push(mark.end);
    }
    if (kind === "open") starts.push(mark.end);
    if (kind !== "newline" || starts.length > 0) continue;
    if (mark.start >= offset) return { argument, statement: { start, end: mark.start } };
    start = mark.end;
  }
  return { argument, statement: { start, end: text.length } };
}
