/** What files, and the rules that are not run, give to those that depend on them. */
import { NATIVE_PROVIDERS } from "../../bazel/rules/rule-schemas";
import type { Label } from "../../workspace/graph/labels";
import { Depset } from "../../workspace/loading/values/depset";
import type { Provider } from "../../workspace/loading/values/provider";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { File, Files } from "../analysis/file";
import { withAspects } from "../aspects/merged-product";
import { plainProduct, throughAliases, UNKNOWN_PRODUCT, type Edge, type Node, type Product } from "./node";

const LANGUAGE_PROVIDERS = new Set([...NATIVE_PROVIDERS.values()].flat());

export class Products {
  readonly files = new Files();
  readonly workspaceName: string;
  /** The providers that a rule set defines are those of its rules, which the models cannot return. */
  private readonly isRuleSet: boolean;

  constructor({ repositories, main }: LoadedWorkspace) {
    const declarations = repositories.declarationsOf(main);
    const names = [...(declarations?.ownNames ?? [])];
    this.workspaceName = declarations?.module ? "_main" : (names[0] ?? "__main__");
    this.isRuleSet = names.some((name) => repositories.models.named(name) !== null);
  }

  of(edge: Edge): Product {
    const product = this.ofTarget(edge);
    return edge.aspects && product !== UNKNOWN_PRODUCT ? withAspects(product, edge) : product;
  }

  private ofTarget(edge: Edge): Product {
    const { target, node } = throughAliases(edge);
    if (target.kind === "source" || target.kind === "generated") {
      const file =
        target.kind === "source" ? this.files.source(target.label) : node && this.output(node, target.label);
      return file ? plainProduct(new Depset([file]), file) : UNKNOWN_PRODUCT;
    }
    if (!node) return UNKNOWN_PRODUCT;
    node.product ??= this.ofNative(node);
    return node.product;
  }

  /** Gives the files of an attribute's targets, each once, or null unless all are known. */
  filesOf(node: Node, attribute: string): File[] | null {
    const parts = this.partsOf(node, attribute);
    return parts && [...new Set(parts.flatMap(filesIn))];
  }

  private partsOf(node: Node, attribute: string): Depset[] | null {
    const parts = node.edgesOf(attribute).map((edge) => this.of(edge).files);
    return node.hasAllEdges(attribute) && parts.every((part) => part !== null) ? parts : null;
  }

  output(node: Node, label: Label): File {
    return this.files.generated(label, node.configuration, node.rule.label);
  }

  /** A filegroup's product is made in the order of the graph, so that a long chain of them needs no recursion. */
  ofNative(node: Node): Product {
    const kind = node.nativeKind;
    const { rule } = node;
    if (kind === "" || kind === "alias" || kind.startsWith("label_") || node.hasError || rule.isGuessed)
      return UNKNOWN_PRODUCT;
    const family = NATIVE_PROVIDERS.get(kind) ?? NATIVE_PROVIDERS.get(kind.replace(/_.*/, "_*"));
    const hasOther = (provider: Provider): boolean | undefined => {
      if (provider.file)
        return this.isRuleSet || provider.file.package.repository.facts.model !== null ? undefined : false;
      return family && LANGUAGE_PROVIDERS.has(provider.name) ? family.includes(provider.name) : undefined;
    };
    if (kind === "genrule") {
      const outs = rule.outputs.map(([, label]) => this.output(node, label));
      return plainProduct(new Depset(outs), node.value("executable") === true ? outs[0] : null, hasOther);
    }
    if (kind === "filegroup") {
      const parts = this.partsOf(node, "srcs");
      const files = parts && node.value("output_group") === "" ? new Depset([], parts) : null;
      return plainProduct(files, this.executableOfGroup(node), hasOther);
    }
    const executable = rule.ruleClass.traits.isExecutable ? this.output(node, rule.label) : null;
    const isAlone = executable && kind.startsWith("cc_") && node.value("linkshared") === false;
    return plainProduct(isAlone ? new Depset([executable]) : null, executable, hasOther);
  }

  /** A group of one file can be run as that file. */
  private executableOfGroup(node: Node): File | null {
    const [only, other] = node.edgesOf("srcs");
    if (!only || other) return null;
    const { executable, files } = this.of(only);
    if (executable) return executable;
    const isOneFile = files?.direct.length === 1 && files.transitive.length === 0;
    return isOneFile ? (filesIn(files)[0] ?? null) : null;
  }
}

/** Gives undefined if it is not known whether the product has the provider. */
export function has(product: Product, provider: Provider): boolean | undefined {
  return provider.name === "DefaultInfo" || product.providers.has(provider) || product.hasOther(provider);
}

export function filesIn(files: Depset): File[] {
  return [...new Set(files.walk())].filter((item) => item instanceof File);
}
