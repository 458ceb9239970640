/** Checks nodes, each after all that it depends on. */
import { components } from "../workspace/graph/algorithms";
import type { Rule } from "../workspace/graph/package";
import { isBorrowed } from "../workspace/loading/globals/aspect";
import type { Problem, Site } from "../workspace/problem";
import { Analyser } from "./analysis/analyse";
import { aspectsOn, edgesSeenBy, stepsFrom } from "./aspects/application";
import { clashOn, noteGapOfAspect } from "./aspects/outcome";
import type { Finding, Findings } from "./findings";
import { Gap } from "./gaps";
import type { ConfiguredGraph } from "./graph/configured-graph";
import { isUnknownRule, throughAliases, UNKNOWN_PRODUCT, type Edge, type Node } from "./graph/node";
import { Products } from "./graph/products";
import { TOOLCHAIN_EDGE } from "./graph/toolchain-edges";
import { Access } from "./inspections/access";
import { cycleIn } from "./inspections/cycles";
import { Dependencies } from "./inspections/dependencies";
import { checkOwnAttributes } from "./inspections/own-attributes";

export class Checker {
  readonly access: Access;
  readonly products: Products;
  /** The calls of the rules that lie on a cycle which has been reported. */
  readonly inCycles = new Set<Problem["at"]>();
  private readonly findings: Findings;
  private readonly dependencies: Dependencies;
  private readonly analyser: Analyser;

  constructor(private readonly graph: ConfiguredGraph) {
    const { workspace, findings, configurations } = graph;
    this.findings = findings;
    this.products = new Products(workspace);
    this.access = new Access(workspace, configurations.flags);
    this.dependencies = new Dependencies(workspace, this.products);
    this.analyser = new Analyser(workspace, this.products, findings);
    configurations.featureFlags = (flag, configuration) =>
      this.featureFlagOf(graph.nodeOf(flag, configuration));
  }

  /** This may be called while another node gets its edges. A node that an outer call has begun is left to that call. */
  check(roots: Iterable<Node>): void {
    const begun = new Set<Node>();
    const next = (node: Node): Node[] => {
      if (node.stage === "new") return this.graph.expand(node);
      begun.add(node);
      return [];
    };
    components(roots, next, (members) => {
      if (begun.has(members[0] as Node)) return;
      this.checkComponent(members);
      for (const node of members) {
        node.stage = "checked";
        for (const root of node.application?.requesters ?? []) noteGapOfAspect(root, node);
      }
    });
  }

  private featureFlagOf(node: Node): string | null | undefined {
    this.check([node]);
    if (!node.isAnalysed || !node.product || node.product === UNKNOWN_PRODUCT) return undefined;
    const infos = [...node.product.providers.values()];
    const info = infos.find(({ provider }) => provider.name === "FeatureFlagInfo" && !provider.file);
    const value = info?.fields.get("value");
    if (!info) return null;
    return typeof value === "string" ? value : undefined;
  }

  /** Checks a strongly connected component, whose dependencies have been checked. */
  private checkComponent(members: readonly Node[]): void {
    const cycle = cycleIn(members, stepsFrom, ({ rule }) => rule);
    // An aspect that propagates round a cycle of targets adds nothing to the finding about those.
    const isRepeat = members.every(({ application }) => application?.base.hasError);
    for (const [node, problem] of isRepeat ? [] : cycle) this.findings.reportAlways(node, problem);
    if (cycle.length > 0) {
      for (const node of members) {
        node.hasError = true;
        this.inCycles.add(node.rule.site);
      }
    }
    for (const node of members) {
      const base = node.application?.base;
      if (base?.incompatibleBy) node.incompatibleBy = base.incompatibleBy;
      if (base?.mayBeIncompatible) node.mayBeIncompatible = true;
      if (node.incompatibleBy || node.rule.isGuessed) continue;
      this.checkAccess(node);
      this.checkContents(node);
    }
  }

  /** This also notes what the node takes from its dependencies: what it stands for, and whether it is compatible. */
  private checkAccess(node: Node): void {
    const { findings } = this;
    const { edges } = node;
    if (!node.hasError) node.forward = forwardOf(node);
    for (const edge of edges) {
      const denial = this.access.check(node, edge);
      if (denial) findings.reportAlways(node, denial);
      inheritIncompatibility(node, edge);
    }
    if (node.application) return;
    for (const problem of this.access.checkOwn(node)) findings.reportAlways(node, problem);
  }

  /** Checks the kinds of the rule's dependencies and its own attributes, and runs its implementation. */
  private checkContents(node: Node): void {
    const { findings } = this;
    const { rule, edges } = node;
    if (node.incompatibleBy || isUnknownRule(rule)) return;
    const steps = stepsFrom(node);
    if (steps.some((edge) => edge.node?.stage === "expanded" && !edge.node.hasError)) {
      node.gap ??= "a flag's implementation depends on it";
      node.product = UNKNOWN_PRODUCT;
      return;
    }
    for (const edge of edges) {
      const mismatch = this.dependencies.check(node, edge);
      if (mismatch) findings.report(node, placedAt(edge, rule, mismatch));
    }
    this.checkAspects(node);
    for (const problem of node.application ? [] : checkOwnAttributes(node, this.products))
      findings.report(node, problem);
    if (node.nativeKind === "filegroup") node.product = this.products.ofNative(node);
    if (node.nativeKind !== "" || node.configuration.kind === "unknown") return;
    const isBroken =
      node.hasError ||
      steps.some((edge) => edge.node?.hasError) ||
      rule.owner.problems.some(({ at }) => "start" in at && isSameCall(at, rule.site));
    if (isBroken && !node.hasError) node.gap ??= Gap.Error;
    node.product = isBroken ? UNKNOWN_PRODUCT : this.analyser.analyse(node);
  }

  private checkAspects(node: Node): void {
    for (const edge of edgesSeenBy(node)) {
      if (!edge.aspects) continue;
      if (edge.aspects === "unknown") node.gap ??= Gap.Aspects;
      for (const aspect of aspectsOn(edge)) noteGapOfAspect(node, aspect);
      const clash = clashOn(edge, this.products);
      if (clash) this.findings.report(node, clash);
    }
  }
}

/** A finding about a subrule's attribute calls that by its own name. */
function placedAt({ attribute, label }: Edge, { ruleClass }: Rule, finding: Finding): Finding {
  const schema = ruleClass.attributes.get(attribute);
  const message = isBorrowed(schema)
    ? finding.message.replace(attribute, `${schema.lender.name}.${schema.ownName}`)
    : finding.message;
  return { ...finding, message, attribute, literal: label };
}

/** Gives the edge that an alias or a label flag stands for. */
function forwardOf(node: Node): Edge | null {
  const kind = node.nativeKind;
  if (kind !== "alias" && !kind.startsWith("label_")) return null;
  const [actual] = node.edgesOf(kind === "alias" ? "actual" : "build_setting_default");
  return actual ? throughAliases(actual) : null;
}

function inheritIncompatibility(node: Node, { node: dependency, attribute, label, isCondition }: Edge): void {
  const isOfOurs = attribute.startsWith("$") && attribute !== TOOLCHAIN_EDGE;
  if (!dependency || isCondition || isOfOurs || node.nativeKind === "test_suite") return;
  if (dependency.incompatibleBy) node.incompatibleBy ??= label;
  // The platform of a tool, or of an unknown configuration, is often not known, and the rule's own attributes still are.
  if (dependency.mayBeIncompatible && dependency.configuration.kind === node.configuration.kind)
    node.mayBeIncompatible = true;
}

function isSameCall(a: Site, b: Site): boolean {
  return (
    a.start === b.start &&
    a.source === b.source &&
    (a.caller && b.caller ? isSameCall(a.caller, b.caller) : a.caller === b.caller)
  );
}
