/** What files, and the rules that are not run, give to those that depend on them. */
import { nameSet } from "../../bazel/name-lists";
import { remember } from "../../text/remember";
import { components } from "../../workspace/graph/algorithms";
import type { Label } from "../../workspace/graph/labels";
import type { Session } from "../../workspace/loading/evaluation";
import { Depset } from "../../workspace/loading/values/depset";
import type { Provider } from "../../workspace/loading/values/provider";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { File, Files } from "../analysis/file";
import { Runfiles } from "../analysis/runfiles";
import { withAspects } from "../aspects/merged-product";
import { LANGUAGES } from "../providers/languages";
import { attributesWithFiles, nativeFiles, nativeHas, nativeInfos } from "../providers/native-rules";
import { NativeTarget } from "../providers/native-target";
import { asDepset, StandIn } from "../providers/record";
import { plainProduct, throughAliases, UNKNOWN_PRODUCT, type Edge, type Node, type Product } from "./node";

const MOVED_PROVIDERS = nameSet("CcInfo JavaInfo PyInfo ProtoInfo");

export class Products {
  readonly files = new Files();
  readonly workspaceName: string;
  readonly session: Session;
  /** Toolchains add to the runfiles of the languages' rules, so these are an incomplete depset. */
  private readonly nativeRunfiles: Product["runfiles"];
  /** In old versions, the providers of those rules were also fields of their targets. */
  private readonly hasOpenFields: boolean;
  /** This has `hasOther` for each kind of native rule. */
  private readonly answers = new Map<string, Product["hasOther"]>();
  /** The providers that a rule set defines are those of its rules, which the models cannot return. */
  private readonly isRuleSet: boolean;

  constructor({ repositories, main, session }: LoadedWorkspace) {
    this.session = session;
    session.languages = LANGUAGES;
    const runfiles = new Runfiles(asDepset(new StandIn(session, "runfiles.files")));
    this.nativeRunfiles = { default_runfiles: runfiles, data_runfiles: runfiles };
    this.hasOpenFields = session.workspace.versions.mayHave("olderNatives");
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
    return node.product ?? this.settle(node);
  }

  /** Gives the files of an attribute's targets, each once, or null unless all are known. */
  filesOf(node: Node, attribute: string): File[] | null {
    const parts = this.partsOf(node, attribute);
    return parts && [...new Set(parts.flatMap(filesIn))];
  }

  partsOf(node: Node, attribute: string): Depset[] | null {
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
    if (kind === "" || kind === "alias" || kind.startsWith("label_") || rule.isGuessed)
      return UNKNOWN_PRODUCT;
    const hasOther = remember(this.answers, kind, () => (provider: Provider) => this.kindHas(kind, provider));
    if (node.hasError) return plainProduct(null, null, (provider) => hasOther(provider) || undefined);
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
    const target = new NativeTarget(node, this);
    return {
      files: nativeFiles(target, executable),
      executable,
      providers: nativeInfos(target),
      hasOther,
      runfiles: this.nativeRunfiles,
      hasOpenFields: this.hasOpenFields,
    };
  }

  /** Gives a native rule's product, after those of the native rules whose files it may pass on. */
  private settle(root: Node): Product {
    const needs = (node: Node): Node[] =>
      node.hasError
        ? []
        : node
            .edgesOf(...attributesWithFiles(node.nativeKind))
            .flatMap((edge) => throughAliases(edge).node ?? [])
            .filter((each) => each.nativeKind !== "" && !each.product);
    if (attributesWithFiles(root.nativeKind).length > 0 && needs(root).length > 0)
      components([root], needs, (members) => {
        for (const node of members) node.product = UNKNOWN_PRODUCT;
        if (members.length === 1) for (const node of members) node.product = this.ofNative(node);
      });
    return (root.product ??= this.ofNative(root));
  }

  private kindHas(kind: string, provider: Provider): boolean | undefined {
    if (!provider.file) return nativeHas(kind, provider.name, this.session.workspace.versions);
    return this.isRuleSet || provider.file.package.repository.facts.model !== null ? undefined : false;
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
  if (provider.name === "DefaultInfo" || product.providers.has(provider)) return true;
  const answer = product.hasOther(provider);
  if (answer !== false || !MOVED_PROVIDERS.has(provider.name)) return answer;
  // A rule set on disk defines the provider that Bazel's own stands for here.
  const isTwin = ({ name, file }: Provider): boolean => name === provider.name && !file !== !provider.file;
  return [...product.providers.keys()].some(
    (each) => isTwin(each) && isOfRuleSet(each.file ? each : provider),
  )
    ? undefined
    : false;
}

function isOfRuleSet({ file }: Provider): boolean {
  return file !== null && (file.package.repository.facts.model !== null || file.path.includes("private/"));
}

export function filesIn(files: Depset): File[] {
  return [...new Set(files.walk())].filter((item) => item instanceof File);
}
