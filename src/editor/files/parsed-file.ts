import type { Node, SyntaxTree } from "../../syntax/nodes";
import { parseRecovering } from "../../syntax/recovery/recover";
import { resolveScopes, type Scopes } from "../../syntax/scopes";
import type { Diagnostic } from "../../text/diagnostic";
import type { Source } from "../../text/source";
import { forEachAround } from "../../workspace/locate";

/** A file with a tree, whether or not it parses. */
export class ParsedFile {
  readonly tree: SyntaxTree;
  readonly error: Diagnostic | undefined;
  private scopeCache: Scopes | undefined;

  constructor(readonly original: Source) {
    ({ tree: this.tree, error: this.error } = parseRecovering(original));
  }

  /** The offsets of nodes are into this text. Its lines and columns are those of the original. */
  get source(): Source {
    return this.tree.source;
  }

  get scopes(): Scopes {
    return (this.scopeCache ??= resolveScopes(this.tree.root));
  }

  /** Lists the nodes that hold or touch an offset, the innermost first. */
  nodesAt(offset: number): Node[] {
    const nodes: Node[] = [];
    for (let node: Node | undefined = this.tree.root; node;) {
      nodes.unshift(node);
      const touching: Node[] = [];
      forEachAround(node, { start: offset, end: offset }, (child) => touching.push(child));
      node = touching.at(-1);
    }
    return nodes;
  }
}
