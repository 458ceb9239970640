/** Puts a draft's statements together as a file. Statements that were neighbours keep what stood between them. */
import { calledName } from "../../syntax/calls";
import { commentsOf } from "../../syntax/comments";
import { attachedHeader } from "../../syntax/header";
import type { Comment, Statement } from "../../syntax/nodes";
import type { Draft, Slot } from "./draft";
import { isNew, isUntouched, newCommentBlock, originOf, reviseComments } from "./nodes";

/** Gives the text of a statement that was edited or is new, without the comments around it. */
export type DrawStatement = (statement: Statement) => string;

/** What can stand between two statements, apart from comments. */
const FILLER = " \t\f\r\n;\\";

export function assemble(draft: Draft, newline: string, draw: DrawStatement): string {
  const { source, root } = draft.tree;
  const { text } = source;
  const starts = root.body.map((statement) => commentsOf(statement).before[0]?.start ?? statement.start);
  const ends = root.body.map((statement, index) => {
    let end = starts[index + 1] ?? text.length;
    const limit = end;
    while (end > statement.end && FILLER.includes(text.charAt(end - 1))) end--;
    // A comment runs to the end of its line, whatever it ends in.
    if (end > statement.end) while (end < limit && !"\r\n".includes(text.charAt(end))) end++;
    return end;
  });
  const indexOf = new Map(root.body.map((statement, index) => [statement, index]));
  const gapBefore = (index: number): string => text.slice(ends[index - 1] ?? 0, starts[index] ?? text.length);

  const piece = (node: Statement): string => {
    const origin = originOf(node);
    const index = indexOf.get(origin) ?? -1;
    if (isUntouched(node)) return text.slice(starts[index], ends[index]);
    const [now, then] = [commentsOf(node), commentsOf(origin)];
    const above =
      index >= 0 && now.before === then.before
        ? text.slice(starts[index], origin.start)
        : now.before.map((comment) => comment.text + newline).join("");
    const below =
      index >= 0 && now.suffix === then.suffix && now.after === then.after
        ? text.slice(origin.end, ends[index])
        : now.suffix.map((comment, at) => (at === 0 ? "  " : newline) + comment.text).join("") +
          now.after.map((comment) => newline + comment.text).join("");
    return above + draw(node) + below;
  };

  const gapBetween = (above: Slot, below: Slot): string => {
    if (above.index >= 0 && below.index === above.index + 1 && [above, below].every(keepsItsComments))
      return gapBefore(below.index);
    const usual = newline.repeat(standTogether(above.node, below.node) ? 1 : 2);
    if (above.index < 0 || below.index < 0) return usual;
    const [first, last] = [gapBefore(above.index + 1), gapBefore(below.index)];
    const gap = countLines(first) > countLines(last) ? first : last;
    // Comment lines need a line of their own, and a block of them a blank line on either side.
    const isBlock = [above, below].some(({ node }) => node.kind === "CommentBlock" && isNew(node));
    return isBlock || (countLines(gap) === 0 && commentsOf(below.node).before.length > 0) ? usual : gap;
  };

  const slots = withHeaderOnTop(draft);
  if (slots.length === 0) return text.slice(0, source.contentStart);
  const body = slots.map((slot, index) => {
    const previous = slots[index - 1];
    return (previous ? gapBetween(previous, slot) : "") + piece(slot.node);
  });
  const isEmpty = root.body.length === 0;
  const ending = isEmpty ? "" : gapBefore(root.body.length);
  const keepsEnding = ending.includes("\n") || slots.at(-1)?.index === root.body.length - 1;
  const opening = isEmpty ? text.slice(0, source.contentStart) : gapBefore(0);
  return opening + body.join("") + (keepsEnding && !isEmpty ? ending : newline);
}

/** A licence header that touches the first statement stays on top, whatever becomes of that statement. */
function withHeaderOnTop({ tree: { root }, slots }: Draft): Slot[] {
  const header = attachedHeader(root);
  if (header.length === 0) return slots;
  const position = root.body.findIndex(({ kind }) => kind !== "CommentBlock");
  const own = (node: Statement): readonly Comment[] =>
    commentsOf(node).before.filter((comment) => !header.includes(comment));
  const [first, owner] = [slots[position], root.body[position]];
  const isInPlace = first !== undefined && originOf(first.node) === owner;
  if (isInPlace && own(first.node).length < commentsOf(first.node).before.length) return slots;

  const result = slots.map((slot) => {
    const { node } = slot;
    if (node.kind === "CommentBlock" && isNew(node))
      return { ...slot, node: newCommentBlock(node.lines.filter((line) => !header.includes(line))) };
    return own(node).length === commentsOf(node).before.length
      ? slot
      : { ...slot, node: reviseComments(node, { before: own(node) }) };
  });
  const top = result[position];
  if (top && (isInPlace || top.node.kind === "Load"))
    result[position] = { ...top, node: reviseComments(top.node, { before: [...header, ...own(top.node)] }) };
  else result.splice(position, 0, { node: newCommentBlock(header), isRemoved: false, index: -1 });
  return result.filter(({ node }) => node.kind !== "CommentBlock" || node.lines.length > 0);
}

function keepsItsComments({ node }: Slot): boolean {
  return !isNew(node) && node.comments === originOf(node).comments;
}

function standTogether(above: Statement, below: Statement): boolean {
  if (commentsOf(above).after.length + commentsOf(below).before.length > 0) return false;
  if (above.kind === "Load" || below.kind === "Load") return above.kind === below.kind;
  return calledName(below) === "use_repo" || [above, below].every((node) => calledName(node) === "bazel_dep");
}

function countLines(gap: string): number {
  let count = 0;
  for (let at = gap.indexOf("\n"); at >= 0; at = gap.indexOf("\n", at + 1)) count++;
  return count;
}
