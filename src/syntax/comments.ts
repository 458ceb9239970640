/** Reads the comments that a node holds, and makes copies of nodes with other comments. */
import type { AttachedComments, Comment, Node } from "./nodes";

const NO_COMMENTS: AttachedComments = { before: [], suffix: [], after: [], closing: [] };

export function commentsOf(node: Node): AttachedComments {
  return node.comments ?? NO_COMMENTS;
}

export function hasCommentsBefore(node: Node): boolean {
  return node.comments !== null && node.comments.before.length > 0;
}

/** The comments above, beside and below a node, which are the ones that can carry a directive for it. */
export function commentsAround(node: Node): readonly Comment[] {
  const { before, suffix, after } = commentsOf(node);
  return [...before, ...suffix, ...after];
}

/** Whether a comment around the node contains `phrase`, which must be in lower case. */
export function isMarked(node: Node, phrase: string): boolean {
  return node.comments !== null && commentsAround(node).some((comment) => mentions(comment, phrase));
}

export function mentions(comment: Comment, phrase: string): boolean {
  return comment.text.toLowerCase().includes(phrase);
}

export function withComments<T extends Node>(node: T, changes: Partial<AttachedComments>): T {
  return { ...node, comments: { ...commentsOf(node), ...changes } };
}

/** Adds a comment to a node that is still being built, keeping each list in source order. */
export function attach(node: Node, slot: keyof AttachedComments, comment: Comment): void {
  const draft = node as { comments: Record<keyof AttachedComments, readonly Comment[]> | null };
  const slots = (draft.comments ??= { ...NO_COMMENTS });
  const list = slots[slot] as Comment[];
  // The empty lists are shared, so the first comment gets a new one.
  if (list.length === 0) slots[slot] = [comment];
  else list.splice(list.findLastIndex((other) => other.start < comment.start) + 1, 0, comment);
}
