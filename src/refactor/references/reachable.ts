/** What some roots reach: targets by their edges, and Starlark by the names that the rest uses. */
import { setupFilesOf, setupTargetsOf } from "../../query/setup";
import type { Statement } from "../../syntax/nodes";
import { extend, reach } from "../../workspace/graph/algorithms";
import { labelsIn } from "../../workspace/graph/attribute";
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import type { Package, Target } from "../../workspace/graph/package";
import { targetsByCall } from "../plan/calls";
import { LiveStatements } from "../plan/live-statements";
import type { Plan } from "../plan/plan";
import { labelsWrittenIn } from "./mentions";

export class Reachable {
  /** The .bzl files of the workspace. */
  readonly libraries: ReadonlySet<string>;
  /** The statement that declares each target, where that is a plain call which could be removed. */
  private readonly calls = new Map<Target, Statement>();
  /** The targets of a call form a ring, so each leads to all the others with one edge. */
  private readonly siblings = new Map<Target, Target>();
  private readonly unusedCalls = new Set<Statement>();
  /** The roots, and the targets that a statement which stays names. */
  private readonly needed: Set<Target>;
  /** A call stays if any of its targets does, and then so must all that its other targets need. */
  private readonly keptTargets = new Set<Target>();
  /** All the statements of these files stay, but for the unused calls. */
  private readonly keptFiles = new Set<string>();
  private readonly live: LiveStatements;

  constructor(
    private readonly plan: Plan,
    roots: Iterable<Target>,
  ) {
    const { workbench } = plan;
    const { workspace, packages } = workbench;
    this.live = new LiveStatements(plan);
    this.needed = new Set([...roots, ...setupTargetsOf(workspace)]);
    for (const owner of packages) this.indexCalls(owner);
    const starlarkFiles = workbench.starlarkFiles.filter((path) => !workbench.isNested(path));
    this.libraries = new Set(starlarkFiles.filter((path) => path.endsWith(".bzl")));

    const irremovable = [...this.siblings.keys()].filter((target) => !this.calls.has(target));
    const files = [
      ...starlarkFiles.filter((path) => !this.libraries.has(path)),
      ...[...setupFilesOf(workspace)].filter((path) => this.libraries.has(path)),
    ];
    // What stays may name a target with no edge to it, as a rule does a toolchain's type. That target then stays too.
    let named = this.keep([...this.needed, ...irremovable], files);
    while (named.length > 0) {
      for (const target of named) this.needed.add(target);
      named = this.keep(named, []);
    }
  }

  /** Some of these may be kept all the same, for the sake of another target of their call. */
  unneededTargets(): Target[] {
    const reached = reach(this.needed, (target) => this.dependenciesOf(target));
    return [...this.siblings.keys()].filter((target) => !reached.has(target) && target.kind !== "generated");
  }

  keepsTarget(target: Target): boolean {
    return this.keptTargets.has(target);
  }

  keepsFile(path: string): boolean {
    return this.keptFiles.has(path);
  }

  isLive(statement: Statement): boolean {
    return this.live.has(statement);
  }

  isUnusedCall(statement: Statement): boolean {
    return this.unusedCalls.has(statement);
  }

  private indexCalls(owner: Package): void {
    const { body } = this.plan.tree(owner.buildFile.path).root;
    const byStart = new Map(body.filter(({ kind }) => kind === "Call").map((call) => [call.start, call]));
    for (const [start, targets] of targetsByCall(owner)) {
      for (const [at, target] of targets.entries())
        this.siblings.set(target, targets[at + 1] ?? targets[0] ?? target);
      const call = byStart.get(start);
      if (!call || owner.isAborted) continue;
      this.unusedCalls.add(call);
      for (const target of targets) this.calls.set(target, call);
    }
  }

  /** Keeps some targets and files, with all that they use. Gives the other targets that the kept statements name. */
  private keep(targets: readonly Target[], files: readonly string[]): Target[] {
    const { workbench } = this.plan;
    const paths = [...files];
    const staying: [Statement, string][] = [];
    const next = (target: Target): Target[] => [
      ...this.dependenciesOf(target),
      this.siblings.get(target) ?? target,
    ];
    for (const target of extend(this.keptTargets, targets, next)) {
      const { kind, label, owner } = target;
      if (kind === "source" && this.libraries.has(label.path)) paths.push(label.path);
      const call = this.calls.get(target);
      if (!call || !owner || !this.unusedCalls.has(call)) continue;
      this.unusedCalls.delete(call);
      if (this.keptFiles.has(owner.buildFile.path)) staying.push([call, owner.buildFile.path]);
    }
    for (const path of paths) {
      if (this.keptFiles.has(path)) continue;
      this.keptFiles.add(path);
      for (const statement of this.plan.tree(path).root.body)
        if (!this.unusedCalls.has(statement)) staying.push([statement, path]);
    }
    return this.live
      .add(staying)
      .flatMap(([statement, path]) => labelsWrittenIn(workbench, path, statement))
      .flatMap((label) => workbench.workspace.find(label) ?? [])
      .filter((target) => this.calls.has(target) && !this.keptTargets.has(target));
  }

  private dependenciesOf(target: Target): Target[] {
    const { workspace } = this.plan.workbench;
    const labels = target.kind === "rule" ? labelsIn(target.attributes.get("toolchain") ?? null) : [];
    forEachEdge(target, workspace, ALL_EDGES, (label) => labels.push(label));
    return labels
      .filter((label) => label.package.repository.isMain)
      .flatMap((label) => workspace.find(label) ?? []);
  }
}
