/** Whether a target is the kind of thing that an attribute takes: by its files and its providers. */
import { NATIVE_REQUIREMENTS } from "../../bazel/rules/rule-schemas";
import { remember } from "../../text/remember";
import { listOf, plural } from "../../text/spelling";
import type { Attribute } from "../../workspace/graph/attribute";
import { kindOf, type Rule } from "../../workspace/graph/package";
import { Provider } from "../../workspace/loading/values/provider";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { File } from "../analysis/file";
import type { Finding } from "../findings";
import { Gap } from "../gaps";
import { isUnknownRule, throughAliases, UNKNOWN_PRODUCT, type Edge, type Node } from "../graph/node";
import { filesIn, has, type Products } from "../graph/products";
import { checkKind, isAllowedRule, notAllowedRule } from "./kinds";

type Demands = Pick<Attribute, "allowedRules" | "providers">;

const MOST_ENDINGS_SHOWN = 12;

export class Dependencies {
  private readonly requirements = new Map<string, Map<string, Demands>>();

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly products: Products,
  ) {}

  check(node: Node, edge: Edge): Finding | undefined {
    const { attribute: name, label } = edge;
    const attribute = node.rule.ruleClass.attributes.get(name);
    const { target } = throughAliases(edge);
    if (!attribute || edge.isCondition || target.kind === "unseen" || isUnknownRule(node.rule))
      return undefined;
    if (target.kind === "group") {
      if (node.nativeKind === "" || node.forward) return undefined;
      return {
        rule: "attribute-value",
        message: `${label.text} is a package group, which only \`visibility\` takes`,
      };
    }
    if (target.kind !== "rule")
      return (
        this.checkFile(node, name, attribute, target.label.name, kindOf(target)) ?? checkKind(node, edge)
      );
    return (
      checkKind(node, edge) ??
      this.checkRuleOrProviders(node, edge, target, attribute) ??
      this.checkFiles(node, edge, attribute)
    );
  }

  private checkFile(
    { rule }: Node,
    name: string,
    { files }: Attribute,
    file: string,
    kind: string,
  ): Finding | undefined {
    if (files === true || hasEnding(file, files)) return undefined;
    const more = files.length > MOST_ENDINGS_SHOWN ? ", among others" : "";
    const taken = files.length > 0 ? listOf(files.slice(0, MOST_ENDINGS_SHOWN), "or") + more : "only rules";
    return {
      rule: "file-type",
      message: `\`${name}\` of \`${rule.ruleClass.name}\` does not take the ${kind} \`${file}\``,
      hint: `it takes ${taken}`,
    };
  }

  /** A rule of a kind in `allow_rules` needs no provider. */
  private checkRuleOrProviders(
    node: Node,
    edge: Edge,
    target: Rule,
    attribute: Attribute,
  ): Finding | undefined {
    const { allowedRules = [], providers = [] } = node.nativeKind
      ? this.demandsOf(node.nativeKind, edge.attribute)
      : attribute;
    if (allowedRules.length === 0) return this.checkProviders(node, edge, providers);
    const isAllowed = isAllowedRule(target, allowedRules, this.workspace);
    if (isAllowed) return undefined;
    const problem =
      providers.length > 0
        ? this.checkProviders(node, edge, providers)
        : notAllowedRule(edge, target, allowedRules);
    if (isAllowed === false) return problem;
    if (problem) node.gap ??= Gap.Providers;
    return undefined;
  }

  private checkProviders(
    node: Node,
    edge: Edge,
    lists: NonNullable<Demands["providers"]>,
  ): Finding | undefined {
    if (lists.length === 0) return undefined;
    const product = this.products.of(edge);
    const answers = lists.map((list) =>
      list.map((each) => (each instanceof Provider ? has(product, each) : undefined)),
    );
    if (answers.some((list) => list.every(Boolean))) return undefined;
    if (answers.some((list) => !list.includes(false))) {
      node.gap ??= edge.aspects === "unknown" ? Gap.Aspects : Gap.Providers;
      return undefined;
    }
    const wanted = lists.map((list) =>
      list.map((each) => (typeof each === "string" ? each : each.name)).join(" with "),
    );
    return {
      rule: "missing-provider",
      message: `${edge.label.text} does not provide ${listOf(wanted, "or")}, which \`${edge.attribute}\` of \`${node.rule.ruleClass.name}\` asks for`,
    };
  }

  private checkFiles(
    node: Node,
    edge: Edge,
    { files: endings, isSingleFile, isExecutable, flags }: Attribute,
  ): Finding | undefined {
    const hasFilter =
      endings !== true &&
      endings.length > 0 &&
      !flags?.includes("SKIP_ANALYSIS_TIME_FILETYPE_CHECK") &&
      !(node.nativeKind && edge.attribute.endsWith("deps"));
    if (!hasFilter && !isSingleFile && !isExecutable) return undefined;
    const product = this.products.of(edge);
    const { text } = edge.label;
    const kind = throughAliases(edge).node?.nativeKind ?? "";
    const cannotRun =
      /^(genrule|(cc|py|java|proto|sh)_library)$/.test(kind) || (kind === "" && product !== UNKNOWN_PRODUCT);
    if (isExecutable && !product.executable && cannotRun)
      return {
        rule: "attribute-value",
        message: `${text} is not executable, and \`${edge.attribute}\` takes a target that is`,
      };
    if (!product.files) {
      if (isSingleFile) node.gap ??= Gap.Files;
      return undefined;
    }
    const count = isSingleFile || (isExecutable && !product.executable) ? filesIn(product.files).length : 1;
    if (count !== 1)
      return {
        rule: "single-file",
        message: `${text} gives ${plural(count, "file")}, and \`${edge.attribute}\` takes ${isSingleFile ? "exactly one" : "an executable"}`,
      };
    // Only the rules of the workspace are known to reject a target with no files.
    if (!hasFilter || (product.files.isEmpty && !node.rule.ruleClass.file?.package.repository.facts.files))
      return undefined;
    const fits = (item: unknown): boolean =>
      !(item instanceof File) || item.isDirectory || hasEnding(item.label.name, endings);
    const parts = new Set([product.files]);
    for (const { direct, transitive } of parts) {
      if (direct.some(fits)) return undefined;
      for (const part of transitive) parts.add(part);
    }
    return {
      rule: "file-type",
      message: `${text} gives no file that \`${edge.attribute}\` of \`${node.rule.ruleClass.name}\` takes`,
      hint: `it takes ${listOf(endings.slice(0, MOST_ENDINGS_SHOWN), "or")}`,
    };
  }

  private demandsOf(kind: string, attribute: string): Demands {
    const ofKind = remember(this.requirements, kind, () => new Map<string, Demands>());
    return remember(ofKind, attribute, () => {
      const found = NATIVE_REQUIREMENTS.find(([pattern]) => pattern.test(`${kind} ${attribute}`))?.[1];
      const providers = found?.providers.map((name) => [this.workspace.globals.get(name) as Provider]) ?? [];
      return { providers, allowedRules: found?.rules };
    });
  }
}

function hasEnding(name: string, endings: readonly string[]): boolean {
  return endings.some(
    (ending) => name.endsWith(ending) || (ending === ".so" && /\.so(\.\d\w*)+$/.test(name)),
  );
}
