/** One query's view of a workspace. It follows edges, and notes what is broken on the way. */
import type { Flags } from "../bazel/flags/flags";
import { diagnose, withoutRepeats, type Diagnostic } from "../text/diagnostic";
import type { Source, Span } from "../text/source";
import { didYouMean } from "../text/spelling";
import { reach } from "../workspace/graph/algorithms";
import { ALL_EDGES, forEachEdge, type EdgeFilter } from "../workspace/graph/edges";
import type { Label } from "../workspace/graph/labels";
import type { Package, Target } from "../workspace/graph/package";
import { matchPattern, matchPatterns, type Matches } from "../workspace/graph/patterns";
import { Locator } from "../workspace/locate";
import type { Problem } from "../workspace/problem";
import { repositoryProblemsOf } from "../workspace/repositories/setup-problems";
import type { LoadedWorkspace } from "../workspace/workspace";
import { usualText, type ShowLabel } from "./attribute-text";
import type { Configurer } from "./configured";
import { QuerySyntaxError } from "./parse";

export interface SearchOptions {
  /** The current folder, from the workspace's root. */
  readonly folder?: string | undefined;
  readonly edges?: EdgeFilter | undefined;
  /** The patterns within whose dependencies `allrdeps` and `rbuildfiles` look; `//...` by default. */
  readonly universe?: readonly string[] | undefined;
  /** Whether, without a `universe`, the query's own patterns are that. */
  readonly infersUniverse?: boolean | undefined;
  /** Follows transitions, and resolves selects. */
  readonly configurer?: Configurer | undefined;
  /** Whether the answer has a target once for each of its configurations, and not once in all. */
  readonly showsConfigurations?: boolean | undefined;
}

const LABEL_FLAGS = ["label_flag", "label_setting"];

export class Search {
  readonly filter: EdgeFilter;
  readonly show: ShowLabel;
  readonly visited = new Set<Package>();
  /** Notes on the targets that were named, and that a partial package may or may not have. */
  readonly doubts: string[] = [];
  /** The target patterns that the query spells out. */
  readonly patterns = new Set<string>();
  private readonly failures: Diagnostic[] = [];
  private readonly problems = new Set<Problem>();
  private readonly successors = new Map<Target, readonly Target[]>();

  constructor(
    readonly workspace: LoadedWorkspace,
    readonly source: Source,
    readonly options: SearchOptions,
  ) {
    this.filter = options.edges ?? ALL_EDGES;
    this.show = workspace.flags.isOn("consistent_labels") ? canonicalText : usualText;
  }

  /** All that was found broken so far, each once. */
  get errors(): Diagnostic[] {
    const locator = new Locator(this.workspace);
    const problems = [...repositoryProblemsOf(this.workspace), ...this.problems];
    return withoutRepeats([...problems.map((problem) => locator.diagnose(problem)), ...this.failures]);
  }

  match(pattern: string, span: Span): readonly Target[] {
    const matches = matchPattern(this.workspace, pattern, this.options.folder ?? "");
    this.note(matches, span);
    return this.options.configurer
      ? matches.targets.flatMap((target) => this.viewsOf(target))
      : matches.targets;
  }

  /** A pattern that starts with `-` takes targets away. */
  matchAll(patterns: readonly string[], span: Span): Set<Target> {
    const targets = matchPatterns(this.workspace, patterns, this.options.folder ?? "", (_, matches) =>
      this.note(matches, span),
    );
    return this.options.configurer
      ? new Set([...targets].flatMap((target) => this.viewsOf(target)))
      : targets;
  }

  /** Gives a loaded target as this search sees it. Each target that a query takes from the workspace passes here. */
  viewsOf(target: Target): readonly Target[] {
    return this.options.configurer?.everywhere(target) ?? [target];
  }

  /** As in `cquery`, a pattern stands for its targets in each configuration that the query's patterns lead to. */
  explore(): void {
    const explorer = new Search(this.workspace, this.source, this.options);
    const span = { start: 0, end: this.source.text.length };
    reach(
      [...this.patterns].flatMap((pattern) => explorer.match(pattern, span)),
      explorer.next,
    );
  }

  fileTarget(label: Label): Target {
    return this.workspace.fileTarget(label);
  }

  /** A `select` that fails matters only for a target of the answer. */
  noteAnswer(targets: Iterable<Target>): void {
    for (const target of targets)
      for (const problem of this.options.configurer?.problems.get(target) ?? []) this.problems.add(problem);
  }

  fail({ start, end }: Span, message: string, hint?: string): void {
    this.failures.push(
      diagnose(this.source, { start, end }, { rule: "query", severity: "error", message, hint }),
    );
  }

  /** The target that an attribute names, in the first of its configurations. */
  // eslint-disable-next-line no-restricted-syntax -- a search lasts for the whole run
  readonly follow = (label: Label, from: Target, attribute: string): Target | undefined => {
    const target = this.find(label, from, attribute);
    return target && (this.options.configurer?.behind(from, attribute, target)[0] ?? target);
  };

  private find(label: Label, from: Target, attribute: string): Target | undefined {
    this.workspace.budget.spend(1);
    const target = this.workspace.find(label);
    const loaded = target?.owner ?? this.workspace.package(label.package);
    if (loaded) this.visit(loaded);
    const isSure = from.kind !== "rule" || (!from.isGuessed && from.ruleClass.traits.origin !== "unknown");
    if (!target && from.site && isSure)
      this.problems.add({ ...this.workspace.whyAbsent(label), attribute, literal: label, at: from.site });
    return target;
  }

  // eslint-disable-next-line no-restricted-syntax -- a search lasts for the whole run
  readonly next = (target: Target): readonly Target[] => {
    const known = this.successors.get(target);
    if (known) return known;
    const { configurer } = this.options;
    const found: Target[] = [];
    // To `cquery`, the edges of a source file and of a package group are implicit, and that of a label flag is not.
    if (configurer && !this.filter.implicit && (target.kind === "source" || target.kind === "group"))
      return found;
    const isFlag = configurer && target.kind === "rule" && LABEL_FLAGS.includes(target.ruleClass.name);
    const filter = isFlag ? { ...this.filter, implicit: true } : this.filter;
    forEachEdge(target, this.workspace, filter, (label, attribute) => {
      if (configurer?.follows(target, attribute) === false) return;
      const successor = this.find(label, target, attribute);
      if (successor && configurer) found.push(...configurer.behind(target, attribute, successor));
      else if (successor) found.push(successor);
    });
    if (configurer && this.filter.implicit) found.push(...configurer.toolchainsOf(target));
    if (found.length > 0) this.successors.set(target, found);
    return found;
  };

  /** Gives the edges that stay among some targets. This loads no package. */
  edgesWithin(targets: ReadonlySet<Target>): (target: Target) => Target[] {
    const byLabel = new Map(Array.from(targets, (target) => [target.label, target]));
    return (target) => {
      const found = new Set<Target>();
      forEachEdge(target, this.workspace, this.filter, (label) => {
        const successor = byLabel.get(label);
        if (successor) found.add(successor);
      });
      return [...found];
    };
  }

  private note({ targets: [first], packages, failure }: Matches, span: Span): void {
    if (first?.kind === "unseen" && packages[0]?.id.repository.facts.files)
      this.doubts.push(
        `${first.label.text} is not among the targets that were seen${didYouMean(first.label.name, packages[0].targets.keys())}`,
      );
    if (failure?.isMalformed)
      throw new QuerySyntaxError(
        this.source,
        span,
        failure.message,
        "write `//package:name`, `:name` or `//package/...`",
      );
    for (const loaded of packages) this.visit(loaded);
    if (failure) this.fail(span, failure.message, failure.hint);
  }

  private visit(loaded: Package): void {
    if (this.visited.has(loaded)) return;
    this.visited.add(loaded);
    for (const problem of loaded.problems) this.problems.add(problem);
  }
}

function canonicalText(label: Label): string {
  return label.str();
}

export function searchOptionsOf(flags: Flags, folder: string): SearchOptions {
  const tools = flags.isOn("tool_deps", flags.isOn("host_deps", true));
  const edges = { implicit: flags.isOn("implicit_deps", true), tools, nodep: flags.isOn("nodep_deps", true) };
  const universe = flags.last("universe_scope")?.value.split(",");
  return { folder, edges, universe, infersUniverse: flags.isOn("infer_universe_scope") };
}
