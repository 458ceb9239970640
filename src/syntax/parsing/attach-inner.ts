/**
 * Places the comments that lie within a statement or after it on its line. A leading comment goes to the
 * outermost node that starts next, or to the closing bracket if that comes first. A suffix comment goes to
 * the outermost node that ended last.
 *
 * Which nodes can hold a comment is fixed by buildifier's output, and by the reach of its directives: a
 * compound statement takes no suffix, and a function's name and result type take nothing.
 */
import { attach } from "../comments";
import type { Comment, Node, SyntaxTree } from "../nodes";
import { forEachChild } from "../walker.generated";

export function attachInnerComments({ comments, root }: SyntaxTree): void {
  const leading = new Queue(comments.filter((comment) => comment.placement === "leading"));
  const suffixes = new Queue(comments.filter((comment) => comment.placement === "suffix"));
  let lastEnded: Node | null = null;

  function placeSuffixes(limit: number): void {
    if (lastEnded) suffixes.attachAll(limit, lastEnded, "suffix");
    else suffixes.attachAll(limit, root, "before");
  }

  function visit(node: Node): void {
    if (leading.nextStart === Infinity && suffixes.nextStart === Infinity) return;
    placeSuffixes(node.start);
    if (node.kind !== "Branch") leading.attachAll(node.start, node, "before");
    switch (node.kind) {
      case "CommentBlock":
        return;
      case "Def":
        node.parameters.forEach(visit);
        node.body.forEach(visit);
        return;
      case "Branch":
        if (node.condition === null) lastEnded = node;
        forEachChild(node, visit);
        return;
      case "If":
      case "For":
      case "While":
        forEachChild(node, visit);
        return;
      default:
        if (Math.min(leading.nextStart, suffixes.nextStart) < node.end) visitInside(node);
        lastEnded = node;
    }
  }

  function visitInside(node: Node): void {
    if (node.kind === "Parameter" && node.name && node.type) {
      leading.attachAll(node.name.start, node.name, "before");
      visit(node.type);
      if (node.value) visit(node.value);
    } else {
      forEachChild(node, visit);
    }
    placeSuffixes(node.end);
    if (holdsClosingComments(node)) leading.attachAll(node.end, node, "closing");
  }

  root.body.forEach(visit);
  placeSuffixes(Infinity);
  leading.attachAll(Infinity, root, "after");
}

function holdsClosingComments(node: Node): boolean {
  const { kind } = node;
  if (kind === "Tuple") return node.parenthesized;
  return ["Call", "Load", "List", "Set", "Dict", "Comprehension", "Paren"].includes(kind);
}

class Queue {
  nextStart: number;
  private index = 0;

  constructor(private readonly comments: readonly Comment[]) {
    this.nextStart = comments[0]?.start ?? Infinity;
  }

  attachAll(limit: number, node: Node, slot: Parameters<typeof attach>[1]): void {
    while (this.nextStart < limit) {
      const comment = this.comments[this.index++];
      if (comment) attach(node, slot, comment);
      this.nextStart = this.comments[this.index]?.start ?? Infinity;
    }
  }
}
