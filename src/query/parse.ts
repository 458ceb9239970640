import { diagnose, SourceError } from "../text/diagnostic";
import type { Source, Span } from "../text/source";
import { listOf } from "../text/spelling";
import * as grammar from "./grammar.generated";

export type Expression = Word | Let | SetOfWords | Call | Operation;

export interface Word extends Span {
  readonly kind: "Word";
  readonly text: string;
}

interface Let extends Span {
  readonly kind: "Let";
  readonly name: string;
  readonly value: Expression;
  readonly body: Expression;
}

interface SetOfWords extends Span {
  readonly kind: "Set";
  readonly words: readonly Word[];
}

export interface Call extends Span {
  readonly kind: "Call";
  readonly name: string;
  readonly args: readonly Expression[];
}

interface Operation extends Span {
  readonly kind: "Operation";
  readonly head: Expression;
  readonly steps: readonly {
    readonly operator: "union" | "except" | "intersect";
    readonly operand: Expression;
  }[];
}

/** A query that is malformed, whatever the workspace holds. */
export class QuerySyntaxError extends SourceError {
  constructor(source: Source, span: Span, message: string, hint?: string) {
    super(diagnose(source, span, { rule: "syntax", severity: "error", message, hint }));
  }
}

const MOST_NESTED = 200;

export function parseQuery(source: Source): Expression {
  const { text } = source;
  if (text.includes("\0"))
    throw new QuerySyntaxError(
      source,
      { start: 0, end: 0 },
      "the query is UTF-16 or binary",
      "save it as UTF-8",
    );
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"[^"]*"|'[^']*'|[()]|(?<![\w/:-])let\s/g)) {
    if (token === ")") depth--;
    else if (token === "(" || token.startsWith("let")) depth++;
    if (depth > MOST_NESTED)
      throw new QuerySyntaxError(
        source,
        { start: index, end: index + 1 },
        `the query is nested more than ${MOST_NESTED} deep`,
      );
  }
  try {
    return grammar.parse(text.replace(/^\uFEFF/, " "));
  } catch (error) {
    if (!(error instanceof grammar.SyntaxError)) throw error;
    const start = error.location.start.offset;
    const [found = ""] = /^(?:[\w/:.@-]+|\S)/u.exec(text.slice(start)) ?? [];
    const wanted = error.expected.flatMap((each) =>
      each.type === "literal" ? `\`${each.text}\`` : (each.description ?? []),
    );
    const choices = [...new Set(wanted)].filter((each) => each !== "white space");
    const instead = found ? `found \`${found}\`` : "the query ends";
    const message = `expected ${listOf(choices, "or")}, but ${instead}`;
    const end = start + found.length;
    throw new QuerySyntaxError(source, { start, end }, message, hintFor(found, wanted, text));
  }
}

function hintFor(found: string, wanted: readonly string[], text: string): string {
  if (text.trim() === "") return "try `//...`, or `deps(//package:target)`";
  if (found === '"' || found === "'")
    return "this quote is never closed, or follows a word with no operator between";
  if (found === "") {
    if (wanted.includes("`)`")) return "a `(` is never closed";
    return wanted.includes("`in`") ? "write `let x = ... in ...`" : "something must follow";
  }
  if (found === ")")
    return wanted.includes("a target pattern")
      ? "an argument or an operand is missing"
      : "no `(` is open here";
  if (found === ",") return "commas separate only the arguments of a function; `set(a b)` takes spaces";
  if (/^(except|intersect|union|in|let|set)$/.test(found))
    return "put a keyword in quotes to use it as a name";
  if (/^[\w/:.@]/.test(found)) return "join two expressions with `+`, `-` or `^`";
  return /^[-+^]/.test(found)
    ? "an operator needs an expression on each side"
    : "put a word with such characters in quotes";
}
