import type { Edge, Node } from "../graph/node";
import type { Aspect } from "./aspect";

/** One aspect on one target. */
export interface Application {
  readonly aspect: Aspect;
  /** The node of the target. */
  readonly base: Node;
  /** The applications on the same target whose providers this one sees. */
  readonly underlying: readonly Node[];
  /** The aspects of those applications and of all that they see, in order, and last its own. */
  readonly path: readonly Aspect[];
  /** This stands for `base` in `ctx.rule`. Its edges also have the aspects that propagate along them. */
  readonly view: Node;
  /** The targets to which `--aspects` applies it. */
  readonly requesters: Node[];
}

const NONE: readonly Node[] = [];

export function aspectsOn({ aspects }: Edge): readonly Node[] {
  return aspects === undefined || aspects === "unknown" ? NONE : aspects;
}

/** Gives the edges whose targets a node's implementation is handed. For an aspect, the first leads to its own target. */
export function edgesSeenBy({ edges, application }: Node): readonly Edge[] {
  return application ? [edgeToTarget(application), ...edges, ...application.view.edges] : edges;
}

export function edgeToTarget({ base, underlying }: Application): Edge {
  const { rule } = base;
  return {
    attribute: "",
    label: rule.label,
    target: rule,
    node: base,
    isCondition: false,
    aspects: underlying,
  };
}

/** Gives an edge to each node that must be checked before this one, the applications of aspects among them. */
export function stepsFrom(node: Node): readonly Edge[] {
  const edges = edgesSeenBy(node);
  if (!edges.some(({ aspects }) => aspects)) return edges;
  return edges.flatMap((edge) => [edge, ...aspectsOn(edge).map((each) => ({ ...edge, node: each }))]);
}
