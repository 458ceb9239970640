/** Finds mypy's `# type:` comments, and reads what they say. */
import type { Comment, SyntaxTree } from "../nodes";
import { Token, type TokenList } from "../parsing/tokens";
import { parseExpression, typeOfExpression } from "./type-expressions";
import type { DeclaredType } from "./type-model";

export interface TypeComment extends Comment {
  /** What follows `type:`, up to any further comment. */
  readonly content: string;
  /** That further comment, from its `#`. It is empty if there is none. */
  readonly remark: string;
  /** Where the code before it ends. */
  readonly anchor: number;
  readonly isAlone: boolean;
}

/** A type, with text that is valid as an annotation. */
export interface SpelledType {
  readonly type: DeclaredType;
  readonly text: string;
}

export interface SignatureComment {
  /** The parameters are null for `(...)`. */
  readonly parameters: readonly (SpelledType & { readonly prefix: "" | "*" | "**" })[] | null;
  readonly result: SpelledType;
}

const TYPE_COMMENT = /^#[ \t]*type:(?![ \t]*ignore\b)([^#]*)(.*)/s;
const LAYOUT = [Token.Newline, Token.Indent, Token.Dedent];

/** Gives all type comments but `# type: ignore`, in order. */
export function typeCommentsOf({ comments, tokens, source }: SyntaxTree): TypeComment[] {
  const found: TypeComment[] = [];
  for (const comment of comments) {
    const match = TYPE_COMMENT.exec(comment.text);
    if (!match) continue;
    const [, content = "", remark = ""] = match;
    const anchor = tokens.end(tokenBefore(tokens, comment.start));
    const isAlone = anchor <= source.lineStart(comment.start);
    found.push({ ...comment, content: content.trim(), remark, anchor, isAlone });
  }
  return found;
}

/** The index of the last token before an offset that is not layout. */
export function tokenBefore(tokens: TokenList, offset: number): number {
  let index = tokens.indexAt(offset) - 1;
  while (index >= 0 && LAYOUT.includes(tokens.kind(index))) index--;
  return index;
}

export function readType(text: string): SpelledType | undefined {
  const node = parseExpression(text);
  const type = node && typeOfExpression(node);
  return type && { type, text: node.kind === "Tuple" && !node.parenthesized ? `(${text})` : text };
}

/** Reads `(A, *B, **C) -> D`, whose first half reads as the arguments of a call. */
export function readSignature(text: string): SignatureComment | undefined {
  const arrow = text.indexOf("->");
  if (arrow < 0) return undefined;
  const head = `f${text.slice(0, arrow).trim()}`;
  // Stars are set aside, since a call may not have a plain argument after a starred one.
  const call = parseExpression(head.replaceAll("*", " "));
  const result = readType(text.slice(arrow + 2).trim());
  if (!result || call?.kind !== "Call" || call.open !== 1) return undefined;
  if (call.args.length === 1 && call.args[0]?.kind === "Ellipsis") return { parameters: null, result };
  const parameters = call.args.map((arg, index) => {
    const spelled = readType(head.slice(arg.start, arg.end));
    const gap = head.slice(call.args[index - 1]?.end, arg.start);
    return spelled && { ...spelled, prefix: starsIn(gap) };
  });
  return parameters.every((each) => each !== undefined) ? { parameters, result } : undefined;
}

function starsIn(text: string): "" | "*" | "**" {
  if (text.includes("**")) return "**";
  return text.includes("*") ? "*" : "";
}
