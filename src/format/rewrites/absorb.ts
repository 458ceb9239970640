import { commentsOf, withComments } from "../../syntax/comments";
import type { Comment, Node } from "../../syntax/nodes";

/**
 * Gives a node the comments of parts that a rewrite drops in its favour. A line has room for one suffix
 * comment; any other goes above the node.
 */
export function absorbComments<T extends Node>(survivor: T, dropped: readonly Node[]): T {
  const all = dropped.flatMap((node) => node.comments ?? []);
  if (all.length === 0) return survivor;
  const own = commentsOf(survivor);
  const suffixes: Comment[] = all.flatMap(({ suffix }) => suffix);
  const suffix = own.suffix.length > 0 ? own.suffix : suffixes.splice(0, 1);
  const above = all.flatMap(({ before, closing, after }) => [...before, ...closing, ...after]);
  return withComments(survivor, { before: [...own.before, ...above, ...suffixes], suffix });
}
