/** What the applications of aspects mean for the nodes that asked for them. */
import type { Provider } from "../../workspace/loading/values/provider";
import type { Finding } from "../findings";
import { Gap } from "../gaps";
import { throughAliases, type Edge, type Node, type Product } from "../graph/node";
import type { Products } from "../graph/products";
import { aspectsOn } from "./application";

const IN_ASPECT = "in an aspect, ";

/** An application is no target of a build, so its gap counts for the node that needs it. */
export function noteGapOfAspect(user: Node, { gap, incompatibleBy, application }: Node): void {
  if (incompatibleBy && !application?.base.incompatibleBy) user.gap ??= Gap.Aspects;
  if (gap !== null)
    user.gap ??=
      gap.startsWith(IN_ASPECT) || gap === Gap.Aspects || gap === Gap.Error ? gap : IN_ASPECT + gap;
}

/** Finds a provider that two of a target and its aspects both give. */
export function clashOn(edge: Edge, products: Products): Finding | undefined {
  const aspects = aspectsOn(edge);
  if (aspects.length === 0) return undefined;
  const { label } = throughAliases(edge);
  const givers: [string, Product][] = [[label.text, products.of({ ...edge, aspects: [] })]];
  for (const { product, rule } of aspects) {
    if (!product) continue;
    const name = `the aspect \`${rule.ruleClass.name}\``;
    if (givesMoreThanFiles(product))
      return {
        rule: "analysis-error",
        message: `the DefaultInfo of ${name} on ${label.text} can have only \`files\``,
        hint: "return the rest in a provider of your own",
      };
    for (const provider of product.providers.keys()) {
      for (const [giver, earlier] of givers) {
        if (isJoined(provider) || !(earlier.providers.has(provider) || earlier.hasOther(provider))) continue;
        return {
          rule: "analysis-error",
          message: `${giver} and ${name} both give ${provider.name}${giver === label.text ? "" : ` for ${label.text}`}`,
          hint: "let the aspect leave it out where the target has it already",
          attribute: edge.attribute || undefined,
          literal: edge.label,
        };
      }
    }
    givers.push([name, product]);
  }
  return undefined;
}

/** Bazel joins these, or lets the last one win. */
function isJoined({ file, name }: Provider): boolean {
  return !file && /^(Default|InstrumentedFiles|OutputGroup)Info$/.test(name);
}

function givesMoreThanFiles({ providers }: Product): boolean {
  const info = [...providers.values()].find(
    ({ provider }) => !provider.file && provider.name === "DefaultInfo",
  );
  return [...(info?.fields ?? [])].some(([name, value]) => name !== "files" && value !== null);
}
