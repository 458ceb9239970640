/** Puts a draft's statements together as a file. Statements that were neighbours keep what stood between them. */
import { calledName } from "../../syntax/calls";
import { commentsOf } from "../../syntax/comments";
import { attachedHeader } from "../../syntax/header";
import type { Comment, Statement, SyntaxTree } from "../../syntax/nodes";
import type { Draft, Slot } from "./draft";
import { isNew, isUntouched, newCommentBlock, originOf, reviseComments } from "./nodes";

/** Gives the text of a statement that was edited or is new, without the comments around it. */
export type DrawStatement = (statement: Statement) => string;

/** What can stand between two statements, apart from comments. */
const FILLER = " \t\f\r\n;\\";

export function assemble(draft: Draft, newline: string, draw: DrawStatement): string {
  const { source, root } = draft.tree;
  const top = source.text.slice(0, source.contentStart);
  const slots = withHeaderOnTop(draft);
  if (slots.length === 0) return top;
  const old = new OldText(draft.tree, newline);
  const body = slots.map((slot, index) => {
    const previous = index > 0 ? slots[index - 1] : undefined;
    return (previous ? old.gapBetween(previous, slot) : "") + old.withComments(slot.node, draw);
  });
  if (root.body.length === 0) return top + body.join("") + newline;
  const ending = old.gapBefore(root.body.length);
  const keepsEnding = ending.includes("\n") || slots.at(-1)?.index === root.body.length - 1;
  return old.gapBefore(0) + body.join("") + (keepsEnding ? ending : newline);
}

/** The parsed file, cut into its statements, each with its comments, and the gaps between them. */
class OldText {
  private readonly text: string;
  private readonly starts: readonly number[];
  private readonly ends: readonly number[];
  private readonly positions = new Map<Statement, number>();

  constructor(
    { source: { text }, root: { body } }: SyntaxTree,
    private readonly newline: string,
  ) {
    this.text = text;
    this.starts = body.map((statement) => commentsOf(statement).before.at(0)?.start ?? statement.start);
    this.ends = body.map((statement, index) =>
      endWithComments(statement, text, this.starts.at(index + 1) ?? text.length),
    );
    body.forEach((statement, index) => this.positions.set(statement, index));
  }

  /** The index after the last statement gives the end of the file. */
  gapBefore(index: number): string {
    const start = index > 0 ? this.ends[index - 1] : 0;
    return this.text.slice(start, this.starts.at(index));
  }

  gapBetween(above: Slot, below: Slot): string {
    const wereNeighbours = above.index >= 0 && below.index === above.index + 1;
    if (wereNeighbours && keepsItsComments(above) && keepsItsComments(below))
      return this.gapBefore(below.index);
    const usual = this.newline.repeat(standTogether(above.node, below.node) ? 1 : 2);
    if (above.index < 0 || below.index < 0) return usual;
    const first = this.gapBefore(above.index + 1);
    const last = this.gapBefore(below.index);
    const gap = countLines(first) > countLines(last) ? first : last;
    // Comment lines need a line of their own, and a block of them a blank line on either side.
    const isBlock = [above, below].some(({ node }) => node.kind === "CommentBlock" && isNew(node));
    return isBlock || (countLines(gap) === 0 && commentsOf(below.node).before.length > 0) ? usual : gap;
  }

  /** Gives the text of a statement and of the comments around it. What is unchanged is copied. */
  withComments(node: Statement, draw: DrawStatement): string {
    const { text, starts, ends, newline } = this;
    const origin = originOf(node);
    const index = this.positions.get(origin) ?? -1;
    if (isUntouched(node)) return text.slice(starts[index], ends[index]);
    const now = commentsOf(node);
    const then = commentsOf(origin);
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
  }
}

/** Gives the end of a statement's last comment, or its own. `limit` is where the next statement starts. */
function endWithComments(statement: Statement, text: string, limit: number): number {
  let end = limit;
  while (end > statement.end && FILLER.includes(text.charAt(end - 1))) end--;
  // A comment runs to the end of its line, whatever it ends in.
  if (end > statement.end) while (end < limit && !"\r\n".includes(text.charAt(end))) end++;
  return end;
}

/** A licence header that touches the first statement stays on top, whatever becomes of that statement. */
function withHeaderOnTop({ tree: { root }, slots }: Draft): Slot[] {
  const header = attachedHeader(root);
  if (header.length === 0) return slots;
  const position = root.body.findIndex(({ kind }) => kind !== "CommentBlock");
  const own = (node: Statement): readonly Comment[] =>
    commentsOf(node).before.filter((comment) => !header.includes(comment));
  const first = slots[position];
  const isInPlace = first !== undefined && originOf(first.node) === root.body[position];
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
