/** Makes a valid file messy in the ways that people do, so that a formatter has real work on it. */
import { forEachChild, parse, type Node, type SyntaxTree } from "../../src";
import { Token } from "../../src/syntax/parsing/tokens";
import { splitLiteral } from "../../src/syntax/strings";
import { applyEdits, type TextEdit } from "../../src/text/edit";
import { Random } from "./random";

const OPENERS = [Token.OpenParen, Token.OpenBracket, Token.OpenBrace];
const CLOSERS = [Token.CloseParen, Token.CloseBracket, Token.CloseBrace];
/** Roughly how many comments are added to a long file. With many more, every file would hit a rare case. */
const COMMENTS_PER_FILE = 6;

export function scramble(text: string, seed: number): string {
  const random = new Random(seed);
  const steps = [shuffleItems, respellTokens, respace];
  return steps.reduce((current, step) => applyEdits(current, step(parse(current), random)), text);
}

function shuffleItems({ root, source }: SyntaxTree, random: Random): TextEdit[] {
  const edits: TextEdit[] = [];
  const visit = (node: Node): void => {
    const items = movableItems(node);
    const moves = items.length > 1 && random.chance(0.3);
    if (moves) {
      const texts = random.shuffled(items).map(({ start, end }) => source.text.slice(start, end));
      items.forEach(({ start, end }, index) => edits.push({ start, end, text: texts[index] ?? "" }));
    }
    const moved = new Set(moves ? items : []);
    forEachChild(node, (child) => moved.has(child) || visit(child));
  };
  visit(root);
  return edits;
}

function movableItems(node: Node): readonly Node[] {
  if (node.kind === "File") return node.body.filter(({ kind }) => kind === "Load");
  if (node.kind === "Call") return node.args.filter(({ kind }) => kind === "Keyword");
  if (node.kind === "Load") return node.symbols;
  return node.kind === "List" || node.kind === "Dict" ? node.items : [];
}

/** Swaps quotes, and drops trailing commas other than that of a tuple with one item. */
function respellTokens({ tokens, source }: SyntaxTree, random: Random): TextEdit[] {
  const edits: TextEdit[] = [];
  for (let index = 0; index < tokens.count; index++) {
    const span = { start: tokens.start(index), end: tokens.end(index) };
    const kind = tokens.kind(index);
    if (kind === Token.String && random.chance(0.4)) {
      const { prefix, quotes, body } = splitLiteral(source.text.slice(span.start, span.end));
      const other = quotes.startsWith('"') ? "'" : '"';
      const swapped = other.repeat(quotes.length);
      if (!body.includes(other)) edits.push({ ...span, text: prefix + swapped + body + swapped });
    } else if (kind === Token.Comma && CLOSERS.includes(tokens.kind(index + 1)) && random.chance(0.5)) {
      edits.push({ ...span, text: "" });
    }
  }
  return edits;
}

/** Joins and breaks lines inside brackets, changes spaces and blank lines, and puts comments anywhere. */
function respace({ tokens, source }: SyntaxTree, random: Random): TextEdit[] {
  const edits: TextEdit[] = [];
  const [joins, breaks] = [random.pick([0, 0.1, 0.5, 1]), random.pick([0, 0.01, 0.1])];
  const comments = Math.min(0.05, COMMENTS_PER_FILE / tokens.count);
  const margin = (): string => " ".repeat(random.below(10));
  const comment = (): string => `# note ${edits.length}`;

  const insideBrackets = (gap: string): string => {
    if (random.chance(comments)) {
      return `${gap}${random.pick(["  ", "\n", "\n\n"])}${margin()}${comment()}\n${margin()}`;
    }
    if (gap.includes("#")) return gap;
    if (gap.includes("\n"))
      return random.chance(joins) ? " " : `${random.pick(["\n", "\n", "\n\n"])}${margin()}`;
    return random.chance(breaks) ? `\n${margin()}` : withinLine(gap);
  };
  const withinLine = (gap: string): string => (random.chance(0.05) && !gap.includes("\\") ? `${gap} ` : gap);
  const atLineEnd = (gap: string): string => {
    if (random.chance(4 * comments) && gap === "") return ` ${comment()}`;
    if (random.chance(4 * comments)) return `${gap}${random.pick(["\n", "\n\n"])}${margin()}${comment()}`;
    return random.chance(0.05) ? `${gap}\n` : gap;
  };

  let depth = 0;
  for (let index = 0; index < tokens.count - 1; index++) {
    const [start, end] = [tokens.end(index), tokens.start(index + 1)];
    if (start === tokens.start(index)) continue;
    if (OPENERS.includes(tokens.kind(index))) depth++;
    if (CLOSERS.includes(tokens.kind(index))) depth--;
    const change =
      tokens.kind(index + 1) === Token.Newline ? atLineEnd : depth > 0 ? insideBrackets : withinLine;
    edits.push({ start, end, text: change(source.text.slice(start, end)) });
  }
  return edits;
}
