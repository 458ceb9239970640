/**
 * Rewrites change what a file says without changing what it means: they sort, shorten and merge. Each gives
 * back a changed copy of a node, or the node itself. A copy keeps its offsets, which the printer needs to
 * see where the author broke lines.
 */
import type { FileKind } from "../bazel/file-kinds";
import { isMarked } from "../syntax/comments";
import type { File, Node, NodeKind, NodeOf, SyntaxTree } from "../syntax/nodes";
import { mapChildren } from "../syntax/walker.generated";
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
  /** Gives false where the rewrite is sure to change nothing, which can spare a walk. */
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
  private readonly handlers = new Map<string, Handler[]>();

  constructor(private readonly rewrites: readonly Rewrite[]) {
    for (const [kind, handler] of rewrites.flatMap((rewrite) => Object.entries(rewrite.nodes))) {
      this.handlers.set(kind, [...(this.handlers.get(kind) ?? []), handler as Handler]);
    }
  }

  apply(file: File, shared: FormatContext): File {
    if (this.rewrites.every(({ mayChange }) => mayChange?.(shared.tree) === false)) return file;

    const context = { leftAlone: false, blockDepth: 0, ...shared };
    // As in buildifier, no rewrite enters the annotation of a variable or a parameter.
    let annotation: Node | null = null;
    const visit = (original: Node): Node => {
      const { kind } = original;
      if (kind === "Identifier" || kind === "String" || original === annotation) return original;
      const { leftAlone, blockDepth } = context;
      if (original.comments !== null) context.leftAlone ||= isMarked(original, LEAVE_ALONE);
      let node: Node = original;
      const handlers = this.handlers.get(kind);
      if (handlers) for (const handler of handlers) node = handler(node, context);
      if (kind === "Def" || kind === "Branch" || kind === "For" || kind === "While") context.blockDepth++;
      if (node.kind === "Assignment" || node.kind === "Parameter") annotation = node.type;
      node = mapChildren(node, visit);
      context.leftAlone = leftAlone;
      context.blockDepth = blockDepth;
      return node;
    };
    return visit(file) as File;
  }
}
