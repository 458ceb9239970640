import type { ConfiguredGraph } from "../graph/configured-graph";
import type { Node } from "../graph/node";

/** The applications of aspects, as nodes of the graph. */
export class AspectNodes {
  constructor(readonly graph: ConfiguredGraph) {}

  /** Takes a node that has its edges, and gives the nodes of the aspects that must be checked before it. */
  attachTo({ rule, edges }: Node): Node[] {
    for (const edge of edges)
      if (!edge.isCondition && rule.ruleClass.attributes.get(edge.attribute)?.hasAspects)
        edge.aspects = "unknown";
    return [];
  }

  /** Gives the nodes of the aspects that `--aspects` applies to the targets of a build. */
  requestedFor(_roots: readonly Node[]): Node[] {
    return [];
  }
}
