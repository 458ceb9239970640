/** What is being typed at the cursor. This reads the text before it, since the tree may lack just that part. */
import type { Call } from "../../syntax/nodes";
import { marksOf } from "../../syntax/recovery/marks";
import { offsetAt, pointAt, type Point } from "../files/places";
import type { Scene } from "./scene";

/** A bracket that is open at the cursor. */
export interface Bracket {
  readonly text: string;
  /** This is the dotted name before a parenthesis, and otherwise empty. */
  readonly callee: string;
  readonly at: Point;
  /** The text of each argument or item so far, without comments. The cursor is in the last. */
  readonly items: string[];
}

export interface Typing {
  /** The innermost comes first. */
  readonly brackets: readonly Bracket[];
  /** What the string that holds the cursor has so far. */
  readonly string: string | undefined;
  readonly isInComment: boolean;
  /** The line, as far as the cursor. */
  readonly line: string;
  /** The cursor's offset in the mended text. */
  readonly offset: number;
}

export function typingAt({ file }: Scene, point: Point): Typing {
  const { original, source, tree } = file;
  const offset = offsetAt(source, point);
  const statement = tree.root.body.findLast(({ start }) => source.line(start) <= point.line + 1);
  const from = statement ? original.lineSpan(source.line(statement.start)).start : 0;
  const text = original.text.slice(from, offsetAt(original, point));
  const marks = marksOf(text);
  const open: (Bracket & { start: number })[] = [];
  const itemUpTo = (start: number, end: number): string =>
    text.slice(start, end).replace(/^(\s*#.*)*\s*/, "");
  for (const { kind, start, end, text: mark } of marks) {
    const inner = open.at(-1);
    if (kind === "close") open.pop();
    if (kind === "comma" && inner) {
      inner.items.push(itemUpTo(inner.start, start));
      inner.start = end;
    }
    if (kind !== "open") continue;
    const before = text.slice(text.lastIndexOf("\n", start) + 1, start).slice(-200);
    const callee = mark === "(" && !/\bdef\s+\w+$/.test(before) ? (/[\w.]*$/.exec(before)?.[0] ?? "") : "";
    open.push({ text: mark, callee, at: pointAt(original, from + start), items: [], start: end });
  }
  for (const { items, start } of open) items.push(itemUpTo(start, text.length));
  const last = marks.at(-1)?.end === text.length ? marks.at(-1) : undefined;
  return {
    brackets: open.reverse(),
    string: last?.missing ? last.text.slice(last.missing.length) : undefined,
    isInComment: last?.kind === "comment",
    line: text.slice(text.lastIndexOf("\n") + 1),
    offset,
  };
}

/** Gives the name of the argument that an item is, if it has one. */
export function keywordOf(item: string | undefined): string | undefined {
  return /^(\w+)\s*=(?!=)/.exec(item ?? "")?.[1];
}

/** The tree knows the arguments after the cursor too. */
export function callOf({ file }: Scene, { at }: Bracket): Call | undefined {
  const open = offsetAt(file.source, at);
  return file.nodesAt(open).find((node): node is Call => node.kind === "Call" && node.open === open);
}
