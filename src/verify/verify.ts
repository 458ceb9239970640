/** Finds what `bazel build --nobuild` would, and all of it at once. */
import { FlagError } from "../bazel/flags/bazelrc";
import { diagnose, withoutRepeats, type Diagnostic } from "../text/diagnostic";
import { Source } from "../text/source";
import { components } from "../workspace/graph/algorithms";
import { forEachLabel } from "../workspace/graph/attribute";
import type { Label } from "../workspace/graph/labels";
import type { Package, Rule, Target } from "../workspace/graph/package";
import { matchPatterns } from "../workspace/graph/patterns";
import { Locator } from "../workspace/locate";
import type { Problem, Site } from "../workspace/problem";
import type { LoadedWorkspace } from "../workspace/workspace";
import { Access } from "./access";
import { Analyser } from "./analysis/analyse";
import { checkRcFiles } from "./bazelrc-expansion";
import { ConfiguredGraph } from "./configured-graph";
import { coverageOf, type Coverage } from "./coverage";
import { cycleIn, unconditionalCycles } from "./cycles";
import { Dependencies } from "./dependencies";
import { Findings } from "./findings";
import { Node, throughAliases, UNKNOWN_PRODUCT } from "./node";
import { checkOwnAttributes } from "./own-attributes";
import { Products } from "./products";
import { rootsAmong } from "./roots";
import { Suspicions } from "./suspicions";

export interface VerifyOptions {
  /** The current folder, from the workspace's root. */
  readonly folder?: string | undefined;
  /** Also check the labels of the branches that are not taken, and of incompatible or filtered targets. */
  readonly allBranches?: boolean | undefined;
}

export interface Verification {
  /** Sorted by their places. */
  readonly diagnostics: readonly Diagnostic[];
  readonly problems: ReadonlySet<Problem>;
  readonly coverage: Coverage;
  readonly gaps: ReadonlyMap<Rule, string>;
  /** Those that the patterns name, `manual` or not. */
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
    const diagnostics = [
      ...checkRcFiles(workspace.rcFiles),
      ...(workspace.repositories.declarationsOf(workspace.main)?.errors ?? []),
    ];
    const named = new Set<Target>();
    const targets = matchPatterns(
      workspace,
      patterns,
      this.options.folder ?? "",
      (pattern, { packages, failure, isWildcard, targets: found }) => {
        if (failure?.isMalformed) throw new FlagError(failure.message);
        for (const loaded of packages) findings.visit(loaded);
        if (!isWildcard) for (const target of found) named.add(target);
        const { rule = "missing-package", message = "", hint } = failure ?? {};
        if (failure)
          diagnostics.push(
            diagnose(
              new Source("<pattern>", pattern),
              { start: 0, end: pattern.length },
              { rule, severity: "error", message, hint },
            ),
          );
      },
    );
    const { roots, untagged } = rootsAmong(
      targets,
      named,
      graph,
      workspace.flags,
      this.options.allBranches === true,
    );

    const inCycles = new Set<Problem["at"]>();
    for (const members of components(roots, (node) => graph.expand(node))) {
      const cycle = cycleIn(
        members,
        ({ edges }) => edges,
        ({ rule }) => rule,
      );
      for (const [node, problem] of cycle) findings.reportAlways(node, problem);
      for (const node of cycle.length > 0 ? members : []) {
        node.hasError = true;
        inCycles.add(node.rule.site);
      }
      for (const node of members) this.check(node);
    }
    for (const node of roots) {
      if (node.gap !== null || node.incompatibleBy || node.rule.owner.isPartial) this.suspect(node);
      if (this.options.allBranches) this.checkAllBranches(node);
      if (
        node.incompatibleBy &&
        named.has(node.rule) &&
        !workspace.flags.isOn("skip_incompatible_explicit_targets")
      )
        findings.reportAlways(node, {
          rule: "incompatible-target",
          message: `${node.rule.label.text} cannot be built for this platform, because of ${node.incompatibleBy.text}`,
          hint: "choose another with `--platforms`",
          literal: node.incompatibleBy,
        });
    }
    const skipped = this.options.allBranches
      ? [...roots].filter(({ incompatibleBy, gap }) => incompatibleBy ?? gap)
      : [];
    for (const problem of unconditionalCycles(
      skipped.map(({ rule }) => rule),
      workspace,
    ))
      if (!inCycles.has(problem.at)) findings.problems.add(problem);
    const locator = new Locator(workspace);
    for (const problem of findings.problems) diagnostics.push(locator.diagnose(problem));
    return {
      diagnostics: inOrder(diagnostics),
      problems: findings.problems,
      ...coverageOf([...roots, ...untagged]),
      targets,
      packages: findings.packages,
      locator,
    };
  }

  /** Its dependencies have been checked. */
  private check(node: Node): void {
    const { findings } = this;
    const { rule, edges } = node;
    if (node.incompatibleBy || rule.isGuessed) return;
    const forwards =
      node.nativeKind === "alias"
        ? "actual"
        : node.nativeKind.startsWith("label_")
          ? "build_setting_default"
          : undefined;
    const [actual] = forwards && !node.hasError ? node.edgesOf(forwards) : [];
    if (actual) node.forward = throughAliases(actual);
    for (const edge of edges) {
      const denial = this.access.check(node, edge);
      if (denial) findings.reportAlways(node, denial);
      if (
        edge.isCondition ||
        !edge.node ||
        edge.attribute.startsWith("$") ||
        node.nativeKind === "test_suite"
      )
        continue;
      if (edge.node.incompatibleBy) node.incompatibleBy ??= edge.label;
      // Behind a transition the platform may be another, but the rule's own attributes are still as they are.
      if (edge.node.mayBeIncompatible && edge.node.conditions === node.conditions)
        node.mayBeIncompatible = true;
    }
    for (const problem of this.access.checkOwn(rule)) findings.reportAlways(node, problem);
    if (node.incompatibleBy || rule.ruleClass.traits.origin === "unknown") return;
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
      if (
        rule.ruleClass.attributes.get(attribute)?.isDependency === false ||
        !(node.incompatibleBy ?? node.resolved?.has(attribute))
      )
        continue;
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

function isSameCall(a: Site, b: Site): boolean {
  return (
    a.start === b.start &&
    a.source === b.source &&
    (a.caller && b.caller ? isSameCall(a.caller, b.caller) : a.caller === b.caller)
  );
}

/** A rule that is needed in several configurations is wrong in each, and is reported once. */
function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return withoutRepeats(diagnostics).sort((a, b) =>
    a.path === b.path ? a.line - b.line || a.column - b.column : a.path < b.path ? -1 : 1,
  );
}
