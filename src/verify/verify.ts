/** Finds what `bazel build --nobuild` would, and all of it at once. */
import { rejectWord } from "../bazel/flags/bazelrc";
import type { Flags } from "../bazel/flags/flags";
import { diagnose, withoutRepeats, type Diagnostic } from "../text/diagnostic";
import { Source } from "../text/source";
import { Configurations } from "../workspace/configured/configurations";
import { forEachLabel } from "../workspace/graph/attribute";
import type { Label } from "../workspace/graph/labels";
import type { Package, Rule, Target } from "../workspace/graph/package";
import { matchPatterns, type Matches } from "../workspace/graph/patterns";
import { Locator } from "../workspace/locate";
import type { Problem } from "../workspace/problem";
import { repositoryProblemsOf } from "../workspace/repositories/setup-problems";
import type { LoadedWorkspace } from "../workspace/workspace";
import { checkRcFiles } from "./bazelrc-expansion";
import { checkRcFlags } from "./bazelrc-flags";
import { Checker } from "./checker";
import { coverageOf, type Coverage } from "./coverage";
import { Findings } from "./findings";
import { causeOfConfiguration } from "./graph/causes";
import { ConfiguredGraph } from "./graph/configured-graph";
import { Node } from "./graph/node";
import { rootsAmong } from "./graph/roots";
import { unconditionalCycles } from "./inspections/cycles";
import { registrationProblems } from "./inspections/registrations";
import { Suspicions } from "./inspections/suspicions";
import { checkWholeBuild } from "./inspections/whole-build";

export interface VerifyOptions {
  /** The current folder, from the workspace's root. */
  readonly folder?: string | undefined;
  /** Whether to check also the labels of the branches that are not taken, and of incompatible or filtered targets. */
  readonly allBranches?: boolean | undefined;
  /** These stand in place of the flags under which the workspace was loaded. */
  readonly flags?: Flags | undefined;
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
  private readonly checker: Checker;
  private readonly suspicions: Suspicions;

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly options: VerifyOptions,
  ) {
    this.graph = new ConfiguredGraph(new Configurations(workspace, options.flags), this.findings);
    this.checker = new Checker(this.graph);
    this.suspicions = new Suspicions(workspace);
  }

  run(patterns: readonly string[]): Verification {
    const { workspace, findings, graph } = this;
    const diagnostics = [...checkRcFiles(workspace.rcFiles), ...checkRcFlags(workspace)];
    const { targets, named } = this.match(patterns, diagnostics);
    const allBranches = this.options.allBranches === true;
    const { roots, untagged } = rootsAmong(targets, named, graph, workspace, allBranches);
    this.checker.check(roots);
    this.checker.check(graph.aspects.requestedFor([...roots]));
    checkWholeBuild(roots, graph, this.checker);
    for (const node of roots) this.checkRoot(node, named.has(node.rule));
    if (allBranches) this.checkSkippedCycles(roots);
    findings.dropConfirmedDoubts();
    const locator = new Locator(workspace);
    const ofSetup = [...registrationProblems(workspace, [...roots]), ...repositoryProblemsOf(workspace)];
    // Of a finding that comes more than once, the last stays. So one that needs no transition does not name one.
    const plain: Diagnostic[] = [];
    const transitioned: Diagnostic[] = [];
    for (const problem of [...ofSetup, ...findings.problems]) {
      const cause = causeOfConfiguration(findings.nodes.get(problem));
      const hint = [problem.hint, cause].filter(Boolean).join("; ");
      if (cause === undefined) plain.push(locator.diagnose(problem));
      else transitioned.push(locator.diagnose({ ...problem, hint }));
    }
    return {
      diagnostics: inOrder([...diagnostics, ...transitioned, ...plain]),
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
      const written = this.graph.configurations.flags.rcOperands.find(
        ({ word }) => word.text === pattern,
      )?.word;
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

  private checkRoot(node: Node, isNamed: boolean): void {
    const { rule, incompatibleBy } = node;
    if (node.gap !== null || incompatibleBy || rule.owner.isPartial) this.suspect(node);
    if (this.options.allBranches) this.checkAllBranches(node);
    if (
      !incompatibleBy ||
      !isNamed ||
      this.graph.configurations.flags.isOn("skip_incompatible_explicit_targets")
    )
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
      if (!this.checker.inCycles.has(problem.at)) this.findings.problems.add(problem);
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
      const scratch = new Node(rule, node.configuration);
      scratch.forward = node.forward;
      const visit =
        (isCondition: boolean) =>
        (label: Label): void => {
          const target = this.graph.find(scratch, label, attribute);
          const denial =
            target &&
            this.checker.access.check(scratch, { attribute, label, target, node: null, isCondition });
          if (denial) this.findings.reportAlways(scratch, denial);
        };
      forEachLabel(value, visit(false), visit(true));
    }
  }
}

/** A rule that is needed in several configurations is wrong in each, and is reported once. */
export function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return withoutRepeats(diagnostics).sort((a, b) => {
    if (a.path !== b.path) return a.path < b.path ? -1 : 1;
    return a.line - b.line || a.column - b.column;
  });
}
