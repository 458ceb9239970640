/** What some roots reach: targets by their edges, and Starlark by the names that the rest uses. */
import { setupFilesOf, setupTargetsOf } from "./setup";
import { calledName } from "../../syntax/calls";
import type { Statement } from "../../syntax/nodes";
import { extend, reach } from "../../workspace/graph/algorithms";
import { labelsIn } from "../../workspace/graph/attribute";
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import type { Package, Target } from "../../workspace/graph/package";
import { targetsByCall } from "../plan/calls";
import { definedBy, LiveStatements } from "../plan/live-statements";
import type { Plan } from "../plan/plan";
import { Keepers } from "./keepers";
import { labelsWrittenIn } from "./written-labels";

/** An aspect is named by `--aspects`, and an extension by the modules that depend on this one. */
const NAMED_AFAR = ["aspect", "module_extension"];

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
  private readonly seenElsewhere = new Set<Package>();
  private readonly live: LiveStatements;

  constructor(
    private readonly plan: Plan,
    roots: Iterable<Target>,
  ) {
    const { workbench } = plan;
    const { workspace, packages } = workbench;
    this.live = new LiveStatements(plan);
    const keepers = new Keepers(plan);
    this.needed = new Set([...roots, ...setupTargetsOf(workspace), ...keepers.targets()]);
    for (const owner of packages) this.indexCalls(owner);
    const starlarkFiles = workbench.starlarkFiles.filter((path) => !workbench.isNested(path));
    this.libraries = new Set(starlarkFiles.filter((path) => path.endsWith(".bzl")));

    const irremovable = [...this.siblings.keys()].filter((target) => !this.calls.has(target));
    const files = [
      ...starlarkFiles.filter((path) => !this.libraries.has(path)),
      ...[...setupFilesOf(workspace)].filter((path) => this.libraries.has(path)),
      ...keepers.files(this.libraries),
    ];
    // What stays may name a target with no edge to it, as a rule does a toolchain's type. That target then stays too.
    let named = this.keep([...this.needed, ...irremovable], files, this.entryPoints(keepers));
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

  /** Gives the definitions that a command line or another module can name, and those that another file mentions. */
  private entryPoints(keepers: Keepers): [Statement, string][] {
    const isPublic = (name: string): boolean => !name.startsWith("_");
    const all = [...this.libraries].flatMap((path) =>
      this.plan.tree(path).root.body.map((statement): [Statement, string] => [statement, path]),
    );
    const naming = keepers.filesNaming(
      new Set(all.flatMap(([statement]) => definedBy(statement).filter(isPublic))),
    );
    return all.filter(([statement, path]) => {
      const isNamedAfar = statement.kind === "Assignment" && NAMED_AFAR.includes(calledName(statement.value));
      const isMentioned = (name: string): boolean =>
        [...(naming.get(name) ?? [])].some((each) => each !== path);
      return definedBy(statement).some((name) => isPublic(name) && (isNamedAfar || isMentioned(name)));
    });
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
  private keep(
    targets: readonly Target[],
    files: readonly string[],
    statements: readonly [Statement, string][] = [],
  ): Target[] {
    const { workbench } = this.plan;
    const paths = [...files];
    const staying = [...statements];
    const next = (target: Target): Target[] => [
      ...this.dependenciesOf(target),
      this.siblings.get(target) ?? target,
    ];
    for (const target of extend(this.keptTargets, targets, next)) {
      const { kind, label, owner } = target;
      if (kind === "source" && label.package.repository.isMain && this.libraries.has(label.path))
        paths.push(label.path);
      if (owner && !owner.id.repository.isMain) paths.push(...this.librariesLoadedBy(owner));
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

  /** Gives the workspace's files that a package of another repository loads, the first time that it is asked. */
  private librariesLoadedBy(owner: Package): string[] {
    if (this.seenElsewhere.has(owner)) return [];
    this.seenElsewhere.add(owner);
    const loaded = [...owner.modules].filter(({ label }) => label.package.repository.isMain);
    return loaded.map(({ label }) => label.path).filter((path) => this.libraries.has(path));
  }

  private dependenciesOf(target: Target): Target[] {
    const { workspace } = this.plan.workbench;
    const labels = target.kind === "rule" ? labelsIn(target.attributes.get("toolchain") ?? null) : [];
    forEachEdge(target, workspace, ALL_EDGES, (label) => labels.push(label));
    // A repository that is on disk, or that an extension makes, may lead back.
    return labels.flatMap((label) => workspace.find(label) ?? []);
  }
}
