import type { ConfiguredGraph } from "./configured-graph";
import type { Node } from "./node";

/** Resolves the toolchains of a node, and makes it depend on them. */
export function addToolchainEdges(_node: Node, _graph: ConfiguredGraph): void {
  // No toolchain is resolved yet.
}
