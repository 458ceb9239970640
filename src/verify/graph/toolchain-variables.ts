import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { Unknown } from "../../workspace/loading/values/unknown";
import { platformProvider } from "./constraint-product";
import type { Edge, Node } from "./node";
import { has, type Products } from "./products";
import { toolchainsOf } from "./toolchain-edges";

/** Bazel takes Make variables from the targets of these attributes. */
const SUPPLIERS = ["toolchains", "_toolchains", "_cc_toolchain"];

/** Gives the Make variables that a node's toolchains define, or undefined unless all are known. */
export function toolchainVariables(node: Node, products: Products): Map<string, Value> | undefined {
  const { rule, configuration } = node;
  const { workspace, toolchains } = configuration.all;
  const attributes = SUPPLIERS.filter((name) => rule.ruleClass.attributes.has(name));
  if (toolchains.demandsOf(rule).groups.get("")?.isOpen) return undefined;
  if (!attributes.every((name) => node.hasAllEdges(name))) return undefined;
  const provider = platformProvider("TemplateVariableInfo", workspace);
  const edges: (Edge | null | undefined)[] = [
    ...node.edgesOf(...attributes),
    ...toolchainsOf(node, "").values(),
  ];
  const variables = new Map<string, Value>();
  for (const edge of edges.filter((each) => each !== null)) {
    const product = edge && products.of(edge);
    if (product && has(product, provider) === false) continue;
    const given = product?.providers.get(provider)?.fields.get("variables");
    if (!(given instanceof Dict)) return undefined;
    for (const [name, value] of given.entries) {
      if (typeof name !== "string") return undefined;
      const isDisputed = variables.has(name) && variables.get(name) !== value;
      variables.set(
        name,
        isDisputed ? new Unknown(workspace.session, "two toolchains define a variable", "") : value,
      );
    }
  }
  return variables;
}
