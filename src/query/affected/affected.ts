/** The targets that a change touches: those that differ, and all that depend on them. */
import { remember } from "../../text/remember";
import { extend, reach, reversed } from "../../workspace/graph/algorithms";
import { labelsIn } from "../../workspace/graph/attribute";
import { valueOf, type Package, type Target } from "../../workspace/graph/package";
import { isTest } from "../../workspace/graph/suites";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { Search } from "../search";
import { ChangedFiles, type FileChanges } from "./changed-files";
import { Detector, hasHiddenInputs } from "./detector";
import { RepositoryChanges } from "./repositories";
import { Setup } from "./setup";
import { Transitions } from "./transitions";

/** Why a target is affected. */
export interface Cause {
  /** The target that changed, and how. */
  readonly origin: Target;
  readonly change: string;
  /** The first step towards it, unless that is the target itself. */
  readonly through?: Target;
  /** The number of steps to the nearest target that changed. */
  readonly distance: number;
}

export function findAffected(
  before: LoadedWorkspace,
  search: Search,
  roots: ReadonlySet<Target>,
  changes: FileChanges,
): Map<Target, Cause> {
  const { workspace } = search;
  // This search notes what is broken among the true dependencies of the targets that were asked about.
  reach(roots, search.next);
  const files = new ChangedFiles(changes, workspace.files);
  const repositories = new RepositoryChanges(before, workspace, files);
  const setup = new Setup(before, workspace, files, repositories);
  const spread = new Spread(search, new Detector(before, workspace, files, repositories), repositories);
  const global = setup.change() ?? spread.changeAmong(setup.targets());
  if (global === undefined) return spread.causesFor(roots);
  const change = `${global}, which can affect anything`;
  return new Map(Array.from(roots, (target) => [target, { origin: target, change, distance: 0 }]));
}

/** Carries changes along the edges of the graph, and along those that it may lack. */
class Spread {
  /** What is broken behind a possible edge is no error of the targets that were asked about. */
  private readonly aside: Search;
  private readonly transitions: Transitions;
  private readonly successors = new Map<Target, readonly Target[]>();

  constructor(
    { workspace, source }: Search,
    private readonly detector: Detector,
    private readonly repositories: RepositoryChanges,
  ) {
    this.aside = new Search(workspace, source, {});
    this.transitions = new Transitions(workspace);
  }

  changeAmong(setup: readonly Target[]): string | undefined {
    const causes = this.causesFor(setup);
    const cause = setup.map((target) => causes.get(target)).find((each) => each !== undefined);
    return cause && `a toolchain or a flag leads to ${cause.origin.label.text} (${cause.change})`;
  }

  causesFor(roots: Iterable<Target>): Map<Target, Cause> {
    const next = (target: Target): readonly Target[] => this.next(target);
    const all = reach(roots, next);
    // A macro may use any of its neighbours. They are kept by package, since an edge for each pair would be too many.
    const macros = new Map<Package, Set<Target>>();
    for (const target of all) {
      if (!hasHiddenInputs(target)) continue;
      if (!macros.has(target.owner)) extend(all, target.owner.rules.filter(mayBeUsed), next);
      remember(macros, target.owner, () => new Set()).add(target);
    }
    const causes = new Map<Target, Cause>();
    for (const target of all) {
      const change = this.detector.changeOf(target);
      if (change !== undefined) causes.set(target, { origin: target, change, distance: 0 });
    }
    const users = reversed(all, next);
    for (const [target, cause] of causes) {
      const waiting = target.kind === "rule" && mayBeUsed(target) ? macros.get(target.owner) : undefined;
      // A macro cannot use a neighbour that depends on it.
      const used = new Set(waiting?.size ? next(target) : []);
      const neighbours = [...(waiting ?? [])].filter((macro) => !used.has(macro));
      for (const macro of neighbours) waiting?.delete(macro);
      for (const user of [...users(target), ...neighbours])
        if (!causes.has(user)) causes.set(user, { ...cause, through: target, distance: cause.distance + 1 });
    }
    return causes;
  }

  private next(target: Target): readonly Target[] {
    return remember(this.successors, target, () => {
      const { workspace } = this.aside;
      const isToolchain = target.kind === "rule" && target.ruleClass.name === "toolchain";
      const labels = [
        ...(isToolchain ? labelsIn(valueOf(target, "toolchain")) : []),
        ...this.repositories.labelsUsedBy(target.label.package.repository),
      ];
      return [
        ...this.aside.next(target),
        ...labels.flatMap((label) => workspace.find(label) ?? []),
        ...(target.kind === "rule" ? this.transitions.namedBy(target) : []),
      ];
    });
  }
}

function mayBeUsed(target: Target): boolean {
  return !isTest(target) && !(target.kind === "rule" && target.ruleClass.name === "test_suite");
}
