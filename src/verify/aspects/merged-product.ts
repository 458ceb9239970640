import type { Value } from "../../starlark/values/value";
import { Depset } from "../../workspace/loading/values/depset";
import { Info, type Provider } from "../../workspace/loading/values/provider";
import { notModelled } from "../analysis/modelled";
import { Gap } from "../gaps";
import { UNKNOWN_PRODUCT, type Edge, type Product } from "../graph/node";

/** Adds to a target's product the providers of the aspects on an edge to it. */
export function withAspects(product: Product, { aspects = [] }: Edge): Product {
  const added =
    aspects === "unknown" ? [UNKNOWN_PRODUCT] : aspects.map((node) => node.product ?? UNKNOWN_PRODUCT);
  if (added.length === 0) return product;
  const all = [product, ...added];
  const providers = new Map(all.flatMap((each) => [...each.providers]));
  const groups = [...providers.keys()].find(isOutputGroups);
  if (groups) providers.set(groups, new OutputGroups(groups, all));
  const hasMoreFiles = added.some(({ files }) => files && !files.isEmpty);
  return {
    ...product,
    files:
      hasMoreFiles && product.files
        ? new Depset(
            [],
            all.flatMap(({ files }) => files ?? []),
          )
        : product.files,
    providers,
    legacyFields: new Map(all.flatMap(({ legacyFields = [] }) => [...legacyFields])),
    hasOpenFields: added.some(({ isOfRun }) => !isOfRun),
    hasOther(provider) {
      const answers = all.map((each) => each.hasOther(provider));
      return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
    },
  };
}

export function isOutputGroups({ name, file }: Provider): boolean {
  return name === "OutputGroupInfo" && !file;
}

/** The output groups of a target and of its aspects. */
class OutputGroups extends Info {
  /** Whether there may be further groups, of an implementation that was not run. */
  private readonly isOpen: boolean;

  constructor(provider: Provider, parts: readonly Product[]) {
    const fields = new Map<string, Value>();
    for (const [name, files] of parts.flatMap(({ providers }) => [
      ...(providers.get(provider)?.fields ?? []),
    ])) {
      const earlier = fields.get(name);
      fields.set(
        name,
        earlier instanceof Depset && files instanceof Depset ? new Depset([], [earlier, files]) : files,
      );
    }
    super(provider, fields);
    this.isOpen = parts.some(({ isOfRun }) => !isOfRun);
  }

  override attribute(name: string): Value | undefined {
    return this.contains(name) ? super.attribute(name) : undefined;
  }

  override contains(key: Value): Value | undefined {
    const answer = super.contains(key);
    // Bazel adds groups of its own, whose names start with `_`.
    const mayExist = this.isOpen || (typeof key === "string" && key.startsWith("_"));
    return answer === false && mayExist ? notModelled(Gap.Providers) : answer;
  }
}
