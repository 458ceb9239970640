/** Turns the words of a command into values. A word becomes code only where it is checked to be one expression. */
import { respell } from "../../format/literals";
import { calledName } from "../../syntax/calls";
import { commentsOf } from "../../syntax/comments";
import type { Comment, Expression, Node, StringLiteral, SyntaxTree } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { quote, splitLiteral } from "../../syntax/strings";
import { SourceError } from "../../text/diagnostic";
import { Source } from "../../text/source";
import { didYouMean, listOf } from "../../text/spelling";
import {
  newCall,
  newCode,
  newDict,
  newEntry,
  newKeyword,
  newList,
  newParen,
  newString,
  newSum,
  revise,
  reviseComments,
  withCommentsOf,
} from "../draft/nodes";
import { EditError } from "../error";

export interface Code {
  readonly text: string;
  /** The tree holds the code as the argument of a call. */
  readonly tree: SyntaxTree;
  readonly parsed: Expression;
  /** The expression in a form that is fit to be put into a draft. */
  readonly value: Expression;
}

const NOT_VALUES = ["Keyword", "Unpack"];

/** Gives undefined unless the whole text is one expression. */
export function parseCode(text: string): Code | undefined {
  let tree: SyntaxTree;
  try {
    tree = parseSource(new Source("", `_(${text})`));
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
  const [call] = tree.root.body;
  const [arg] = call?.kind === "Call" && calledName(call) === "_" ? call.args : [];
  if (!arg || NOT_VALUES.includes(arg.kind) || arg.end - arg.start !== text.trim().length) return undefined;
  const parsed = arg as Expression;
  const value = tree.comments.length > 0 ? newCode(text.trim()) : detach(parsed, tree.source);
  return { text: text.trim(), tree, parsed, value };
}

export function requireCode(text: string): Code {
  const code = parseCode(text);
  if (!code) throw new EditError(`\`${text}\` is not one expression`);
  return code;
}

/** The result is like `code.value`, but the lists within sums and calls are open to edits too, and keep their comments. */
export function openCode({ parsed, tree: { source } }: Code): Expression {
  // Only an item between brackets has a place for comments, so it takes those of its parts.
  const item = <T extends Node>(node: Node, make: (parts: Node[]) => T): T => {
    const parts = [node];
    const made = make(parts);
    const { before, suffix } = commentsOf(withCommentsOf(made, parts));
    if (before.length + suffix.length === 0) return made;
    return reviseComments(made, { before: before.map(displaced), suffix: suffix.map(displaced) });
  };
  const open = (node: Expression, parts: Node[]): Expression => {
    if (!parts.includes(node)) parts.push(node);
    const openItem = (each: Expression): Expression => item(each, (own) => open(each, own));
    if (node.kind === "List") return newList(node.items.map(openItem));
    if (node.kind === "Paren") return newParen(open(node.inner, parts));
    if (node.kind === "Dict")
      return newDict(
        node.items.map((each) => item(each, (own) => newEntry(open(each.key, own), open(each.value, own)))),
      );
    if (node.kind === "Binary" && node.operators.every((operator) => operator === "+" || operator === "|"))
      return { ...newSum(node.operands.map((term) => open(term, parts))), operators: node.operators };
    const isOpenCall = node.kind === "Call" && ["select", "glob"].includes(calledName(node));
    if (!isOpenCall || node.args.some(({ kind }) => kind === "Unpack")) return detach(node, source);
    const args = node.args.map((arg) =>
      arg.kind === "Keyword"
        ? item(arg, (own) => newKeyword(arg.name.name, open(arg.value, own)))
        : openItem(arg as Expression),
    );
    return newCall(calledName(node), args);
  };
  return open(parsed, []);
}

/** A comment of another text has no place in the edited one. */
function displaced(comment: Comment): Comment {
  return { ...comment, start: -1, end: -1 };
}

/** Strings, lists and dicts stay open to later commands. */
function detach(node: Expression, source: Source): Expression {
  if (node.kind === "String") return newString(node.value, node.text);
  if (node.kind === "List") return newList(node.items.map((item) => detach(item, source)));
  if (node.kind !== "Dict") return newCode(source.slice(node));
  return newDict(node.items.map(({ key, value }) => newEntry(detach(key, source), detach(value, source))));
}

/** The text of a name or a number, which a command gives as a bare word. */
export function bareWordOf(node: Expression | undefined): string | undefined {
  if (node?.kind === "Identifier") return node.name;
  return node?.kind === "Number" ? node.text : undefined;
}

/** A word may be written as a string literal. Any other word is its own value. */
export function stringOf(word: string): StringLiteral {
  const parsed = /^r?["']/.test(word) ? parseCode(word)?.parsed : undefined;
  if (parsed?.kind !== "String") return newString(word);
  return newString(parsed.value, quote(parsed.value, { triple: splitLiteral(word).quotes.length === 3 }));
}

/** The string with another value, and with its comments, its quotes and its line breaks. */
export function withValue(node: StringLiteral, value: string): StringLiteral {
  if (value === node.value) return node;
  const { prefix, quotes, body } = splitLiteral(node.text);
  const isTriple = quotes.length === 3;
  const fitsAsItIs =
    (prefix === "" ? !value.includes("\\") : !value.endsWith("\\")) &&
    !(isTriple ? value.includes(quotes) || value.endsWith(quotes.charAt(0)) : value.includes(quotes)) &&
    !(isTriple ? /[^ -~\x80-\uFFFF\r\n\t]/ : /[^ -~\x80-\uFFFF]/).test(value);
  const text = fitsAsItIs ? prefix + quotes + value + quotes : respell(value, body + value, isTriple);
  return revise(node, { value, text });
}

const RESERVED =
  /^(and|as|assert|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|load|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;

function isValidName(word: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(word) && !RESERVED.test(word);
}

/** A word that will be written as a name must be one. `what` comes with its article. */
export function checkName(word: string, what: string): string {
  if (isValidName(word)) return word;
  throw new EditError(`\`${word}\` cannot be the name of ${what}`);
}

const TYPES = ["expr", "list", "string"] as const;
export type ValueType = (typeof TYPES)[number];

/** Splits `attr:type`. */
export function parseTyped(word: string): { name: string; type: ValueType | undefined } {
  const [name = "", ...rest] = word.split(":");
  const written = rest.join(":");
  const type = TYPES.find((each) => each === written);
  if (rest.length > 0 && !type) {
    const hint = didYouMean(written, TYPES) || `; the types are ${listOf(TYPES, "and")}`;
    throw new EditError(`there is no attribute type \`${written}\`${hint}`);
  }
  return { name: checkName(name, "an attribute"), type };
}

export function checkKind(word: string): string {
  if (word.split(".").every(isValidName)) return word;
  throw new EditError(`\`${word}\` cannot be the kind of a rule`);
}

/** Splits at the separators that no backslash precedes, at most `limit` times, and drops the others' backslashes. */
export function splitEscaped(text: string, separator: ":" | "|", limit = Infinity): string[] {
  const parts = text.split(separator === ":" ? /(?<=[^\\]):/ : /(?<=[^\\])\|/);
  const rest = parts.length > limit + 1 ? [parts.splice(limit).join(separator)] : [];
  return [...parts, ...rest].map((part) => part.replaceAll(`\\${separator}`, separator));
}
