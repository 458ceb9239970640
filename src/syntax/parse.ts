import type { Source, Span } from "../text/source";
import { LIMITS, TOO_LARGE } from "./limits";
import type { File, Node, SyntaxTree } from "./nodes";
import { attachInnerComments } from "./parsing/attach-inner";
import { attachStatementComments } from "./parsing/attach-statements";
import { TreeBuilder, UnexpectedToken } from "./parsing/builder";
import * as grammar from "./parsing/grammar.generated";
import { lex } from "./parsing/lexer";
import { Parser } from "./parsing/parser.generated";
import { explainUnreadableText } from "./parsing/stray-characters";
import { Token, type TokenList } from "./parsing/tokens";
import { explainUnexpectedToken } from "./parsing/unexpected-token";
import { syntaxError } from "./syntax-error";
import { forEachChild } from "./walker.generated";

const TOO_DEEP = {
  message: `this expression is nested more than ${LIMITS.expressionDepth} deep`,
  hint: "split it up with variables",
};

/** Parses any dialect of Starlark. Throws a `SourceError` for text that is not Starlark or is past a limit. */
export function parseSource(source: Source): SyntaxTree {
  const unreadable =
    source.text.length > LIMITS.fileBytes ? { message: TOO_LARGE } : explainUnreadableText(source.text);
  if (unreadable) throw syntaxError(source, { start: 0, end: 0 }, unreadable);

  const { tokens, comments, longestLine } = lex(source);
  const root = parseTokens(source, tokens);
  if (longestLine > LIMITS.expressionDepth) checkDepth(source, root);
  const tree = { source, tokens, comments, root };
  if (comments.length > 0) {
    attachStatementComments(tree);
    attachInnerComments(tree);
  }
  return tree;
}

function parseTokens(source: Source, tokens: TokenList): File {
  const builder = new TreeBuilder(source, tokens);
  try {
    // The second parser fails too, but can say what it expected.
    return new Parser(tokens.kinds, builder).File() ?? grammar.parse(tokens.kindString(), { builder });
  } catch (error) {
    // Only a chain of operators far past the depth limit can use up the stack: the lexer bounds the rest.
    if (isStackOverflow(error)) throw syntaxError(source, longestLine(tokens), TOO_DEEP);
    const failure = error instanceof grammar.SyntaxError ? unexpectedToken(error) : error;
    throw failure instanceof UnexpectedToken ? explainUnexpectedToken(source, tokens, failure) : failure;
  }
}

function isStackOverflow(error: unknown): boolean {
  return String(error).startsWith("RangeError: Maximum call stack");
}

function unexpectedToken(error: grammar.SyntaxError): UnexpectedToken {
  const characters = error.expected.flatMap((expectation) => {
    if (expectation.type === "literal") return [[expectation.text, expectation.text]];
    if (expectation.type !== "class") return [];
    return expectation.parts.map((part) => (typeof part === "string" ? [part, part] : part));
  });
  const expected = characters.flatMap(([first = "", last = ""]) => {
    const from = first.charCodeAt(0);
    return Array.from({ length: last.charCodeAt(0) - from + 1 }, (_, step): Token => from + step);
  });
  return new UnexpectedToken(error.location.start.offset, expected);
}

function longestLine(tokens: TokenList): Span {
  let longest = { first: 0, last: 0 };
  for (let first = 0, last = 0; last < tokens.count; last++) {
    if (tokens.kind(last) !== Token.Newline) continue;
    if (last - first > longest.last - longest.first) longest = { first, last };
    first = last + 1;
  }
  return { start: tokens.start(longest.first), end: tokens.end(longest.last) };
}

function checkDepth(source: Source, root: File): void {
  let depth = 0;
  const visit = (node: Node): void => {
    const step = "body" in node || node.kind === "If" ? 0 : 1;
    depth += step;
    if (depth > LIMITS.expressionDepth) throw syntaxError(source, node, TOO_DEEP);
    forEachChild(node, visit);
    depth -= step;
  };
  visit(root);
}
