/** Finds what `bazel build --nobuild` would, and all of it at once. */
import { rejectWord } from "../bazel/flags/bazelrc";
import { diagnose, withoutRepeats, type Diagnostic } from "../text/diagnostic";
import { Source } from "../text/source";
import { components } from "../workspace/graph/algorithms";
import { forEachLabel } from "../workspace/graph/attribute";
import type { Label } from "../workspace/graph/labels";
import type { Package, Rule, Target } from "../workspace/graph/package";
import { matchPatterns, type Matches } from "../workspace/graph/patterns";
import { Locator } from "../workspace/locate";
import type { Problem, Site } from "../workspace/problem";
import { repositoryProblemsOf } from "../workspace/repositories/setup-problems";
import type { LoadedWorkspace } from "../workspace/workspace";
import { Analyser } from "./analysis/analyse";
import { checkRcFiles } from "./bazelrc-expansion";
import { checkRcFlags } from "./bazelrc-flags";
import { coverageOf, type Coverage } from "./coverage";
import { Findings } from "./findings";
import { ConfiguredGraph } from "./graph/configured-graph";
import { isUnknownRule, Node, throughAliases, UNKNOWN_PRODUCT, type Edge } from "./graph/node";
import { Products } from "./graph/products";
import { rootsAmong } from "./graph/roots";
import { Access } from "./inspections/access";
import { cycleIn, unconditionalCycles } from "./inspections/cycles";
import { Dependencies } from "./inspections/dependencies";
import { checkOwnAttributes } from "./inspections/own-attributes";
import { registrationProblems } from "./inspections/registrations";
import { Suspicions } from "./inspections/suspicions";

export interface VerifyOptions {
  /** The current folder, from the workspace's root. */
  readonly folder?: string | undefined;
  /** Whether to check also the labels of the branches that are not taken, and of incompatible or filtered targets. */
  readonly allBranches?: boolean | undefined;
}

export interface Verification {
  /** These are sorted by their places. */
  readonly diagnostics: readonly Diagnostic[];
  readonly problems: ReadonlySet<Problem>;
  readonly coverage: Coverage;
  readonly gaps: ReadonlyMap<Rule, string>;
  /** The targets that the patterns name, `manual` or not. */
  readonly targets: ReadonlySet<Target>;
  readonly packages: ReadonlySet<Package>;
  readonly locator: Locator;
}

/** Throws a `FlagError` for a malformed pattern or a wrong flag, and a `SourceError` for one in a file. */
export function verify(
  workspace: LoadedWorkspace,
  patterns: readonly string[],
  options: VerifyOptions = {},
): Verification {
  return new Verifier(workspace, options).run(patterns);
}

class Verifier {
  private readonly findings = new Findings();
  private readonly graph: ConfiguredGraph;
  private readonly products: Products;
  private readonly access: Access;
  private readonly dependencies: Dependencies;
  private readonly analyser: Analyser;
  private readonly suspicions: Suspicions;
  /** The calls of the rules that lie on a cycle which has been reported. */
  private readonly inCycles = new Set<Problem["at"]>();

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly options: VerifyOptions,
  ) {
    this.graph = new ConfiguredGraph(workspace, this.findings);
    this.products = new Products(workspace);
    this.suspicions = new Suspicions(workspace);
    this.access = new Access(workspace);
    this.dependencies = new Dependencies(workspace, this.products);
    this.analyser = new Analyser(workspace, this.products, this.findings);
  }

  run(patterns: readonly string[]): Verification {
    const { workspace, findings, graph } = this;
    const diagnostics = [...checkRcFiles(workspace.rcFiles), ...checkRcFlags(workspace)];
    const { targets, named } = this.match(patterns, diagnostics);
    const allBranches = this.options.allBranches === true;
    const { roots, untagged } = rootsAmong(targets, named, graph, workspace, allBranches);
    for (const members of components(roots, (node) => graph.expand(node))) this.checkComponent(members);
    for (const node of roots) this.checkRoot(node, named.has(node.rule));
    if (allBranches) this.checkSkippedCycles(roots);
    findings.dropConfirmedDoubts();
    const locator = new Locator(workspace);
    const ofSetup = [...registrationProblems(workspace, [...roots]), ...repositoryProblemsOf(workspace)];
    for (const problem of [...ofSetup, ...findings.problems]) diagnostics.push(locator.diagnose(problem));
    return {
      diagnostics: inOrder(diagnostics),
      problems: findings.problems,
      ...coverageOf([...roots, ...untagged]),
      targets,
      packages: findings.packages,
      locator,
    };
  }

  /** `named` has the targets that no wildcard stands for. A pattern that fails adds to `diagnostics`. */
  private match(
    patterns: readonly string[],
    diagnostics: Diagnostic[],
  ): { targets: Set<Target>; named: Set<Target> } {
    const named = new Set<Target>();
    const note = (pattern: string, { packages, failure, isWildcard, targets }: Matches): void => {
      const written = this.workspace.flags.rcOperands.find(({ word }) => word.text === pattern)?.word;
      if (failure?.isMalformed) rejectWord(written ?? { text: pattern, place: null }, failure.message);
      for (const loaded of packages) this.findings.visit(loaded);
      if (!isWildcard) for (const target of targets) named.add(target);
      if (!failure) return;
      const { rule = "missing-package", message, hint } = failure;
      const { source, span } = written?.place ?? {
        source: new Source("<pattern>", pattern),
        span: { start: 0, end: pattern.length },
      };
      diagnostics.push(diagnose(source, span, { rule, severity: "error", message, hint }));
    };
    return { targets: matchPatterns(this.workspace, patterns, this.options.folder ?? "", note), named };
  }

  /** Checks a strongly connected component, whose dependencies have been checked. */
  private checkComponent(members: readonly Node[]): void {
    const cycle = cycleIn(
      members,
      ({ edges }) => edges,
      ({ rule }) => rule,
    );
    for (const [node, problem] of cycle) this.findings.reportAlways(node, problem);
    if (cycle.length > 0) {
      for (const node of members) {
        node.hasError = true;
        this.inCycles.add(node.rule.site);
      }
    }
    for (const node of members) {
      if (node.incompatibleBy || node.rule.isGuessed) continue;
      this.checkAccess(node);
      this.checkContents(node);
    }
  }

  private checkRoot(node: Node, isNamed: boolean): void {
    const { rule, incompatibleBy } = node;
    if (node.gap !== null || incompatibleBy || rule.owner.isPartial) this.suspect(node);
    if (this.options.allBranches) this.checkAllBranches(node);
    if (!incompatibleBy || !isNamed || this.workspace.flags.isOn("skip_incompatible_explicit_targets"))
      return;
    this.findings.reportAlways(node, {
      rule: "incompatible-target",
      message: `${rule.label.text} cannot be built for this platform, because of ${incompatibleBy.text}`,
      hint: "choose another with `--platforms`",
      literal: incompatibleBy,
    });
  }

  private checkSkippedCycles(roots: ReadonlySet<Node>): void {
    const skipped = [...roots]
      .filter(({ incompatibleBy, gap }) => incompatibleBy ?? gap)
      .map(({ rule }) => rule);
    for (const problem of unconditionalCycles(skipped, this.workspace))
      if (!this.inCycles.has(problem.at)) this.findings.problems.add(problem);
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
    for (const problem of this.access.checkOwn(node)) findings.reportAlways(node, problem);
  }

  /** Checks the kinds of the rule's dependencies and its own attributes, and runs its implementation. */
  private checkContents(node: Node): void {
    const { findings } = this;
    const { rule, edges } = node;
    if (node.incompatibleBy || isUnknownRule(rule)) return;
    for (const edge of edges) {
      const mismatch = this.dependencies.check(node, edge);
      if (mismatch) findings.report(node, { ...mismatch, attribute: edge.attribute, literal: edge.label });
    }
    for (const problem of checkOwnAttributes(node, this.products)) findings.report(node, problem);
    if (node.nativeKind === "filegroup") node.product = this.products.ofNative(node);
    if (node.nativeKind !== "" || node.conditions.configuration.kind === "transition") return;
    const isBroken =
      node.hasError ||
      edges.some((edge) => edge.node?.hasError) ||
      rule.owner.problems.some(({ at }) => "start" in at && isSameCall(at, rule.site));
    if (isBroken && !node.hasError) node.gap ??= "it, or a dependency, has an error";
    node.product = isBroken ? UNKNOWN_PRODUCT : this.analyser.analyse(node);
  }

  private suspect({ rule, incompatibleBy }: Node): void {
    if (incompatibleBy && !this.options.allBranches) return;
    for (const finding of this.suspicions.of(rule)) this.findings.problems.add({ ...finding, at: rule.site });
  }

  private checkAllBranches(node: Node): void {
    const { rule } = node;
    if (rule.isGuessed) return;
    for (const [attribute, value] of rule.attributes) {
      if (rule.ruleClass.attributes.get(attribute)?.isDependency === false) continue;
      const hasUnfollowedLabels = node.incompatibleBy !== null || node.resolved?.has(attribute);
      if (!hasUnfollowedLabels) continue;
      // The findings of a branch that is not taken say nothing of how far this one was checked.
      const scratch = new Node(rule, node.conditions);
      scratch.forward = node.forward;
      const visit =
        (isCondition: boolean) =>
        (label: Label): void => {
          const target = this.graph.find(scratch, label, attribute);
          const denial =
            target && this.access.check(scratch, { attribute, label, target, node: null, isCondition });
          if (denial) this.findings.reportAlways(scratch, denial);
        };
      forEachLabel(value, visit(false), visit(true));
    }
  }
}

/** Gives the edge that an alias or a label flag stands for. */
function forwardOf(node: Node): Edge | null {
  const kind = node.nativeKind;
  if (kind !== "alias" && !kind.startsWith("label_")) return null;
  const [actual] = node.edgesOf(kind === "alias" ? "actual" : "build_setting_default");
  return actual ? throughAliases(actual) : null;
}

function inheritIncompatibility(node: Node, { node: dependency, attribute, label, isCondition }: Edge): void {
  if (!dependency || isCondition || attribute.startsWith("$") || node.nativeKind === "test_suite") return;
  if (dependency.incompatibleBy) node.incompatibleBy ??= label;
  // Behind a transition the platform may be another, but the rule's own attributes are still as they are.
  if (dependency.mayBeIncompatible && dependency.conditions === node.conditions)
    node.mayBeIncompatible = true;
}

function isSameCall(a: Site, b: Site): boolean {
  return (
    a.start === b.start &&
    a.source === b.source &&
    (a.caller && b.caller ? isSameCall(a.caller, b.caller) : a.caller === b.caller)
  );
}

/** A rule that is needed in several configurations is wrong in each, and is reported once. */
function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return withoutRepeats(diagnostics).sort((a, b) => {
    if (a.path !== b.path) return a.path < b.path ? -1 : 1;
    return a.line - b.line || a.column - b.column;
  });
}
