/** Edits to the statements at the top level of a file. They leave a licence header where it is. */
import { insert, replace, type TextEdit } from "../../text/edit";
import type { Span } from "../../text/source";
import { commentsOf } from "../comments";
import { firstStatementOf } from "../docstring";
import { attachedHeader, DIRECTIVE } from "../header";
import type { Comment, Statement, SyntaxTree } from "../nodes";
import { Token } from "../parsing/tokens";
import { endOfLine, indentationAt, ownLines, skipBlankLines, withLineEndsOf } from "./lines";

/** These speak of the package or the file, wherever they stand. */
const FILE_WIDE = /gazelle:|larkit: *(disable-file|fmt)|disable=(load-on-top|out-of-order-load)/;

/** Gives a statement's lines, with the comment lines that are about it, or null if it shares a line with another. */
export function linesOfStatement(tree: SyntaxTree, statement: Statement): Span | null {
  const lines = ownLines(tree.source, statement);
  return lines && { start: startOfOwnComments(tree, statement, false), end: lines.end };
}

export function removeStatement(tree: SyntaxTree, statement: Statement): TextEdit {
  const { source } = tree;
  const lines = ownLines(source, statement);
  if (!lines) return replace(withSemicolon(tree, statement), "");
  const start = startOfOwnComments(tree, statement, true);
  const above = source.text.slice(source.lineStart(Math.max(0, start - 1)), start);
  if (above.trim() !== "") return replace({ start, end: lines.end }, "");
  // It stood between blank lines, or at an end of the file, and one gap is enough.
  const end = skipBlankLines(source, lines.end);
  return replace({ start: end === source.text.length ? start - above.length : start, end }, "");
}

/** Gives the span of a statement that shares its line, with the semicolon that joins it to the rest. */
function withSemicolon({ tokens }: SyntaxTree, statement: Statement): Span {
  const { start, end } = statement;
  const after = tokens.indexAt(end);
  const hasSemicolon = tokens.kind(after) === Token.Semicolon;
  if (hasSemicolon && tokens.kind(after + 1) !== Token.Newline)
    return { start, end: tokens.start(after + 1) };
  const before = tokens.indexAt(start) - 1;
  if (tokens.kind(before) === Token.Semicolon) return { start: tokens.start(before), end };
  return { start, end: tokens.start(hasSemicolon ? after + 1 : after) };
}

/** Inserts lines above a statement and its comments. With `apart`, a blank line follows them. */
export function insertAbove(tree: SyntaxTree, statement: Statement, text: string, apart: boolean): TextEdit {
  const { source } = tree;
  if (indentationAt(source, statement.start) === null) return insert(statement.start, `${text}; `);
  return insert(
    startOfOwnComments(tree, statement, false),
    withLineEndsOf(source, apart ? `${text}\n\n` : `${text}\n`),
  );
}

/** Inserts lines below a statement. With `apart`, a blank line precedes them. */
export function insertBelow(
  { source }: SyntaxTree,
  statement: Statement,
  text: string,
  apart: boolean,
): TextEdit {
  const end = endOfLine(source, statement.end);
  if (end === null) return insert(statement.end, `; ${text}`);
  const lead = (source.text[end - 1] === "\n" ? "" : "\n") + (apart ? "\n" : "");
  return insert(end, withLineEndsOf(source, `${lead}${text}\n`));
}

/**
 * Where the comment lines that belong to a statement start. When it is to be removed, whatever opens the
 * file counts as a header, since a wrong guess would lose it.
 */
function startOfOwnComments({ source, root }: SyntaxTree, statement: Statement, forRemoval: boolean): number {
  const above: readonly Comment[] = commentsOf(statement).before.filter(
    ({ placement }) => placement === "statement",
  );
  let foreign = above.findLastIndex(({ text }) => FILE_WIDE.test(text)) + 1;
  if (statement === firstStatementOf(root)) {
    const header = attachedHeader(root);
    const isHeader = (line: Comment): boolean =>
      forRemoval && statement === root.body[0] ? !DIRECTIVE.test(line.text) : header.includes(line);
    foreign = Math.max(foreign, above.findLastIndex(isHeader) + 1);
  }
  return source.lineStart((above[foreign] ?? statement).start);
}
