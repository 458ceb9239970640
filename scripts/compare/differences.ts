/**
 * The documented differences from buildifier (docs/buildifier.md). Each test is narrow: it looks for the
 * difference's cause in buildifier's own output, and requires that the two results agree in all else.
 */
import { parse, SourceError } from "../../src";
import { Token } from "../../src/syntax/parsing/tokens";
import { asBytes } from "../../src/text/encoding";

export interface Disagreement {
  readonly input: string;
  readonly ours: string;
  /** buildifier's output, then its output for that, and so on. It ends with null if it rejects one. */
  readonly theirPasses: readonly (string | null)[];
  /** What buildifier makes of our output. */
  readonly theirsOfOurs: string | null;
}

interface Evidence extends Disagreement {
  /** buildifier's last output, and whether it leaves ours alone. */
  readonly theirs: string;
  readonly isStable: boolean;
}

const DIFFERENCES: Readonly<Record<string, (evidence: Evidence) => boolean>> = {
  "buildifier needs further passes": ({ ours, theirs }) => ours === theirs,
  "buildifier converts CRLF": ({ input, ours, theirs }) =>
    input.includes("\r\n") && ours.replaceAll("\r", "") === theirs.replace(/\\r(?=\n)|\r/g, ""),
  "buildifier displaces a byte-order mark": ({ ours, theirs }) =>
    ours.startsWith("\uFEFF") && sameTokens(ours, theirs.replace("\uFEFF", "")),
  "buildifier escapes readable text": ({ ours, theirs, isStable }) =>
    // Escapes are wider than the text, so they also move what is aligned after them.
    isStable &&
    escaped(ours) !== asBytes(ours) &&
    unindented(escaped(ours)) === unindented(escaped(theirs)) &&
    asBytes(theirs).length > asBytes(ours).length,
  "buildifier loses a comment": ({ input, ours, theirs, isStable }) =>
    (isStable || /do not sort/i.test(input)) &&
    countComments(theirs) < countComments(input) &&
    sameCode(ours, theirs, input),
  "buildifier displaces a licence header": ({ input, ours, theirs, isStable }) =>
    isStable &&
    firstLine(ours) === firstLine(input) &&
    firstLine(theirs) !== firstLine(input) &&
    /^#/.test(ours) &&
    sameCode(ours, theirs, input),
  "buildifier drops items under `do not sort`": ({ input, ours, theirs, theirsOfOurs }) =>
    /do not sort/i.test(input) &&
    theirsOfOurs !== null &&
    tokensOf(theirsOfOurs).length < tokensOf(ours).length &&
    sameTokens(theirsOfOurs, theirs),
  "buildifier never settles": ({ ours, theirs, theirPasses }) =>
    theirPasses.at(-1) !== theirPasses.at(-2) && squeezed(ours) === squeezed(theirs),
};

/** The name of the documented difference that accounts for a disagreement, if one does. */
export function explain(disagreement: Disagreement): string | undefined {
  const { ours, theirPasses, theirsOfOurs } = disagreement;
  const theirs = theirPasses.at(-1) ?? null;
  if (theirPasses[0] === null) return "buildifier rejects valid syntax";
  // Under `elif`, buildifier indents a docstring further at every pass.
  const drifts = /^ *elif /m.test(ours) && squeezed(theirsOfOurs ?? "") === squeezed(ours);
  const isStable = theirsOfOurs === ours || drifts;
  if (theirs === null || !parses(theirs)) return isStable ? "buildifier breaks the file" : undefined;
  return Object.entries(DIFFERENCES).find(([, applies]) =>
    applies({ ...disagreement, theirs, isStable }),
  )?.[0];
}

function parses(text: string): boolean {
  try {
    parse(text.replace("\uFEFF", ""));
    return true;
  } catch (error) {
    if (error instanceof SourceError) return false;
    throw error;
  }
}

/** Without the indentation inside triple-quoted strings. */
function squeezed(text: string): string {
  return text.replace(/"""[^]*?"""|'''[^]*?'''/g, (literal) => literal.replace(/\n +/g, "\n"));
}

function unindented(text: string): string {
  return text.replace(/^ +/gm, "");
}

function firstLine(text: string): string {
  return text.trimStart().split("\n", 1).join().trimEnd();
}

function escaped(text: string): string {
  return asBytes(text).replace(/[\x80-\xFF]/g, (byte) => `\\${byte.charCodeAt(0).toString(8)}`);
}

/** Counts `#` signs, because two comments can end up on one line. */
function countComments(text: string): number {
  return parse(text.replace("\uFEFF", "")).comments.reduce(
    (count, comment) => count + comment.text.split("#").length - 1,
    0,
  );
}

/** Commas are left out, since they follow from the layout. */
function tokensOf(text: string): string[] {
  const { tokens, source } = parse(text.replace("\uFEFF", ""));
  const indexes = Array.from({ length: tokens.count }, (_, index) => index).filter(
    (index) => tokens.kind(index) !== Token.Comma,
  );
  return indexes.map((index) =>
    escaped(squeezed(source.text.slice(tokens.start(index), tokens.end(index)))).replaceAll("\r", ""),
  );
}

function sameTokens(a: string, b: string): boolean {
  return tokensOf(a).join(" ") === tokensOf(b).join(" ");
}

/** Under `do not sort`, buildifier can drop a repeated item together with its comment. */
function sameCode(ours: string, theirs: string, input: string): boolean {
  if (!/do not sort/i.test(input)) return sameTokens(ours, theirs);
  const [mine, other] = [new Set(tokensOf(ours)), new Set(tokensOf(theirs))];
  return mine.size === other.size && [...mine].every((token) => other.has(token));
}
