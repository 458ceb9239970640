/** Words the error for a token that the grammar cannot take, recognising the usual mistakes. */
import type { SourceError } from "../../text/diagnostic";
import type { Source, Span } from "../../text/source";
import { listOf } from "../../text/spelling";
import { syntaxError, type Explanation } from "../syntax-error";
import type { UnexpectedToken } from "./builder";
import { KEYWORDS, SPELLINGS, Token, type TokenList } from "./tokens";

const USE_LOAD = 'use `load("//package:file.bzl", "symbol")`';
const NO_EXCEPTIONS = 'check for the case first, and stop with `fail("...")`';
const NO_REBINDING = "a function cannot rebind an outer name; return the value, or change a list or dict";

const PYTHON_STATEMENTS: ReadonlyMap<string, string> = new Map([
  ["import", USE_LOAD],
  ["from", USE_LOAD],
  ["class", "use `struct(...)` or `provider(...)`"],
  ["try", NO_EXCEPTIONS],
  ["except", NO_EXCEPTIONS],
  ["finally", NO_EXCEPTIONS],
  ["raise", 'use `fail("...")`'],
  ["assert", 'use `if not condition: fail("...")`'],
  ["with", "assign the value to a variable"],
  ["del", "use `.pop(...)` to remove an item"],
  ["global", NO_REBINDING],
  ["nonlocal", NO_REBINDING],
  ["yield", "build a list and return it"],
  ["async", "use a plain `def`"],
  ["print", "call it as a function: `print(...)`"],
]);

const DESCRIPTIONS: ReadonlyMap<Token, string> = new Map([
  [Token.Name, "a name"],
  [Token.Number, "a number"],
  [Token.String, "a string"],
  [Token.Newline, "the end of the line"],
  [Token.Indent, "an indented block"],
  [Token.Dedent, "the end of the block"],
  [Token.EndOfFile, "the end of the file"],
]);

const CLOSERS = [Token.CloseParen, Token.CloseBracket, Token.CloseBrace];

/** The tokens worth naming as expected. Operators could follow almost anywhere, so they would be noise. */
const LANDMARKS = [Token.Comma, Token.Colon, ...CLOSERS, Token.Else, Token.Newline];

interface Mistake extends Explanation {
  /** The index of the token to point at, where that is not the unexpected one. */
  readonly at?: number;
}

export function explainUnexpectedToken(
  source: Source,
  tokens: TokenList,
  failure: UnexpectedToken,
): SourceError {
  const place = new Place(source, tokens, failure);
  const { at = failure.index, ...explanation } =
    pythonStatement(place) ??
    unquotedLoad(place) ??
    foreignExpression(place) ??
    indentation(place) ??
    missingComma(place) ??
    expectation(place);
  return syntaxError(source, place.span(at), explanation);
}

class Place {
  readonly index: number;
  readonly found: Token;
  readonly previous: Token;
  /** The index of the first token of the logical line. */
  readonly first: number;

  constructor(
    readonly source: Source,
    readonly tokens: TokenList,
    private readonly failure: UnexpectedToken,
  ) {
    this.index = failure.index;
    this.found = tokens.kind(this.index);
    this.previous = tokens.kind(this.index - 1);
    let first = this.index;
    while (first > 0 && ![Token.Newline, Token.Indent, Token.Dedent].includes(tokens.kind(first - 1)))
      first--;
    this.first = first;
  }

  expects(token: Token): boolean {
    return this.failure.expected.includes(token);
  }

  get followsOperand(): boolean {
    return [Token.Name, Token.String, Token.Number, ...CLOSERS].includes(this.previous);
  }

  get expected(): readonly Token[] {
    return [...new Set(this.failure.expected)];
  }

  span(index: number): Span {
    // The end of a line is shown right after its code, not after a comment.
    const start =
      this.tokens.kind(index) === Token.Newline ? this.tokens.end(index - 1) : this.tokens.start(index);
    return { start, end: start + this.tokens.end(index) - this.tokens.start(index) };
  }

  text(index: number): string {
    return this.source.text.slice(this.tokens.start(index), this.tokens.end(index));
  }
}

function pythonStatement(place: Place): Mistake | undefined {
  // The parser takes the Python keyword for a name, so it stops one token later, or two after `try:`.
  const at = place.index - (place.previous === Token.Colon ? 2 : 1);
  const word = place.text(at);
  const hint = PYTHON_STATEMENTS.get(word);
  const startsStatement =
    at === place.first || [Token.Colon, Token.Semicolon].includes(place.tokens.kind(at - 1));
  return hint && startsStatement ? { at, message: `Starlark has no \`${word}\` statement`, hint } : undefined;
}

function unquotedLoad(place: Place): Mistake | undefined {
  if (place.tokens.kind(place.first) !== Token.Load || place.tokens.kind(place.first + 1) !== Token.OpenParen)
    return undefined;
  // Where an `=` is expected, the parser has taken the name before for an alias.
  const followsName = place.expects(Token.Equals);
  if (!followsName && !place.expects(Token.String)) return undefined;
  const at = followsName ? place.index - 1 : place.index;
  if (place.tokens.kind(at) !== Token.Name) return undefined;
  return { at, message: "`load` takes strings", hint: `put \`${place.text(at)}\` in quotes` };
}

function foreignExpression(place: Place): Mistake | undefined {
  const { index, found, previous } = place;
  const afterOperand = place.expects(Token.Plus) && !place.expects(Token.Number);
  const lacks = (what: string, hint: string): Mistake => ({ message: `Starlark has no ${what}`, hint });
  if (afterOperand && place.text(index) === "is") {
    const negated = place.tokens.kind(index + 1) === Token.Not;
    return lacks(`\`${negated ? "is not" : "is"}\` operator`, `compare with \`${negated ? "!=" : "=="}\``);
  }
  if (afterOperand && found === Token.StarStar && place.tokens.kind(index + 1) === Token.Number) {
    return lacks("`**` operator", "multiply, or shift with `<<` for a power of two");
  }
  if (
    afterOperand &&
    found === Token.For &&
    (place.expects(Token.CloseParen) || place.expects(Token.CloseBrace))
  ) {
    return lacks(
      "generator expressions or set comprehensions",
      "write a list comprehension: `[x for x in items]`",
    );
  }
  if (found === previous && (found === Token.Ampersand || found === Token.Pipe)) {
    return lacks(
      `\`${place.text(index).repeat(2)}\` operator`,
      `write \`${found === Token.Pipe ? "or" : "and"}\``,
    );
  }
  if (found === Token.Equals && place.expects(Token.Newline)) {
    return lacks("chained assignment", "assign each name in a statement of its own, or compare with `==`");
  }
  if (
    previous === Token.Comma &&
    [Token.Newline, Token.Equals].includes(found) &&
    !CLOSERS.some((closer) => place.expects(closer))
  ) {
    return {
      at: index - 1,
      message: "this comma is not followed by anything",
      hint: "remove it, or put a tuple in parentheses",
    };
  }
  if (found === Token.SlashSlash && !afterOperand) {
    return { message: "unexpected `//`", hint: "a comment starts with `#`, and a label goes in quotes" };
  }
  return undefined;
}

function indentation(place: Place): Mistake | undefined {
  if (place.found === Token.Indent) {
    return {
      message: "this line is indented, but no block starts here",
      hint: "line it up with the line above",
    };
  }
  if (!place.expects(Token.Indent)) return undefined;
  return {
    at: place.index - 2,
    message: "expected an indented block after this `:`",
    hint: "write `pass` for an empty block",
  };
}

function missingComma(place: Place): Mistake | undefined {
  const { index, found, previous } = place;
  if (found === Token.String && previous === Token.String) {
    return {
      message: "missing comma between two strings",
      hint: "add a `,` before this one, or join them with `+`; Starlark does not join adjacent strings",
    };
  }
  const inBrackets = CLOSERS.some((closer) => place.expects(closer));
  const startsItem = [Token.Name, Token.String, Token.Number, Token.OpenBrace, Token.StarStar].includes(
    found,
  );
  if (!inBrackets || !startsItem || !place.expects(Token.Comma)) return undefined;
  const line = place.source.line(place.tokens.end(index - 1));
  return { ...expectation(place), hint: `a comma may be missing on line ${line}` };
}

function expectation(place: Place): Mistake {
  const found = place.found === Token.Name ? `\`${place.text(place.index)}\`` : describe(place.found);
  const isKeyword = KEYWORDS.has(place.text(place.index)) && place.expects(Token.Name);
  const usedAsName =
    isKeyword && (place.previous === Token.Dot || place.tokens.kind(place.index + 1) === Token.Equals);
  return {
    message: `expected ${listOf(describeExpected(place), "or")}, found ${found}`,
    hint: usedAsName ? `${found} is a keyword, so it cannot be a name` : undefined,
  };
}

function describeExpected(place: Place): string[] {
  if (place.expects(Token.Def)) return ["a statement"];
  const landmarks = LANDMARKS.filter((token) => place.expects(token));
  if (place.expects(Token.Number)) {
    return ["an expression", ...landmarks.filter((token) => token !== Token.Comma).map(describe)];
  }
  if (!place.followsOperand) return place.expected.map(describe);
  if (place.expects(Token.In) && !place.expects(Token.Plus)) return [describe(Token.In)];
  // Outside brackets a comma would only start a tuple, which is rarely what was meant.
  const endsLine = landmarks.every((token) => [Token.Comma, Token.Colon, Token.Newline].includes(token));
  const named = landmarks.filter((token) => !endsLine || token !== Token.Comma || landmarks.length === 1);
  return (named.length > 0 ? named : place.expected).map(describe);
}

function describe(token: Token): string {
  return DESCRIPTIONS.get(token) ?? `\`${SPELLINGS.get(token) ?? ""}\``;
}
