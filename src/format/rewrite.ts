/**
 * Rewrites change what a file says without changing what it means: they sort, shorten and merge. Each gives
 * back a changed copy of a node, or the node itself. A copy keeps its offsets, which the printer needs to
 * see where the author broke lines.
 */
import type { FileKind } from "../bazel/file-kinds";
import { isMarked } from "../syntax/comments";
import type { File, Node, NodeKind, NodeOf, SyntaxTree } from "../syntax/nodes";
import { mapChildren } from "../syntax/walker.generated";
import { remember } from "../text/remember";
import type { FormatContext } from "./context";

export interface RewriteContext extends FormatContext {
  /** Whether this node or one above it is marked `buildifier: leave-alone`. */
  readonly leftAlone: boolean;
  /** How many blocks enclose this node. */
  readonly blockDepth: number;
}

export interface Rewrite {
  readonly name: string;
  readonly appliesTo: (kind: FileKind) => boolean;
  /** Gives false where the rewrite is sure to change nothing, which spares its handlers and maybe a walk. */
  readonly mayChange?: (tree: SyntaxTree) => boolean;
  /** Only a `Paren` may turn into a node of another kind. */
  readonly nodes: {
    readonly [Kind in NodeKind]?: (
      node: NodeOf<Kind>,
      context: RewriteContext,
    ) => Kind extends "Paren" ? Node : NodeOf<Kind>;
  };
}

type Handler = (node: Node, context: RewriteContext) => Node;

export const KEEP_SORTED = "keep sorted";
export const DO_NOT_SORT = "do not sort";
export const LEAVE_ALONE = "buildifier: leave-alone";

export function everyKind(): boolean {
  return true;
}

/** Rewrites that share one walk, from the root down. On each node they run in the order given. */
export class RewritePass {
  /** The key has a bit for each rewrite that may change a file. */
  private readonly handlers = new Map<number, ReadonlyMap<string, readonly Handler[]>>();

  constructor(private readonly rewrites: readonly Rewrite[]) {}

  apply(file: File, shared: FormatContext): File {
    const byKind = this.handlersFor(shared.tree);
    if (byKind.size === 0) return file;

    const context = { leftAlone: false, blockDepth: 0, ...shared };
    // As in buildifier, no rewrite enters the annotation of a variable or a parameter.
    let annotation: Node | null = null;
    const visit = (original: Node): Node => {
      const { kind } = original;
      if (kind === "Identifier" || kind === "String" || original === annotation) return original;
      const { leftAlone, blockDepth } = context;
      if (original.comments !== null) context.leftAlone ||= isMarked(original, LEAVE_ALONE);
      let node: Node = original;
      const handlers = byKind.get(kind);
      if (handlers)
        for (let at = 0; at < handlers.length; at++) node = (handlers[at] as Handler)(node, context);
      if (kind === "Def" || kind === "Branch" || kind === "For" || kind === "While") context.blockDepth++;
      if (kind === "Assignment" || kind === "Parameter") annotation = (node as typeof original).type;
      node = mapChildren(node, visit);
      context.leftAlone = leftAlone;
      context.blockDepth = blockDepth;
      return node;
    };
    return visit(file) as File;
  }

  private handlersFor(tree: SyntaxTree): ReadonlyMap<string, readonly Handler[]> {
    const needed = this.rewrites.reduce(
      (bits, { mayChange }, at) => (mayChange?.(tree) === false ? bits : bits | (1 << at)),
      0,
    );
    return remember(this.handlers, needed, () => {
      const byKind = new Map<string, Handler[]>();
      for (const { nodes } of this.rewrites.filter((_, at) => needed & (1 << at)))
        for (const [kind, handler] of Object.entries(nodes))
          remember(byKind, kind, () => []).push(handler as Handler);
      return byKind;
    });
  }
}
