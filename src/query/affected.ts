/** The targets that a change touches: those that differ, and all that depend on them. */
import { joinPath, kindOfEntry, resolvePath, splitPath } from "../files/file-tree";
import { reach, reversed, type Successors } from "../workspace/graph/algorithms";
import { labelsIn } from "../workspace/graph/attribute";
import { Comparison, type Difference } from "../workspace/graph/difference";
import { forEachEdge } from "../workspace/graph/edges";
import type { Label } from "../workspace/graph/labels";
import { valueOf, type Rule, type Target } from "../workspace/graph/package";
import type { LoadedWorkspace } from "../workspace/workspace";
import { Search } from "./search";
import { globalChange, setupTargetsOf } from "./setup";

/** Why a target is affected. */
export interface Cause {
  /** The target that changed, and how. */
  readonly origin: Target;
  readonly change: string;
  /** The first step towards it, unless that is the target itself. */
  readonly through?: Target;
}

export function findAffected(
  before: LoadedWorkspace,
  search: Search,
  roots: Iterable<Target>,
  changedPaths: ReadonlySet<string>,
): Map<Target, Cause> {
  const all = reach(roots, search.next);
  const detector = new Detector(before, search, changedPaths);
  const global = globalChange(before, search.workspace, changedPaths) ?? detector.changeOfSetup();
  if (global === undefined) return detector.causesIn(all, search.next);
  return new Map(
    Array.from(all, (target) => [
      target,
      { origin: target, change: `${global} changed, which can affect anything` },
    ]),
  );
}

class Detector {
  private readonly comparison = new Comparison();
  /** The changed paths and the folders above them, since a source may be a folder. */
  private readonly touched: ReadonlySet<string>;

  constructor(
    private readonly before: LoadedWorkspace,
    private readonly search: Search,
    changedPaths: ReadonlySet<string>,
  ) {
    this.touched = reach(changedPaths, (path) => (path === "" ? [] : [splitPath(path)[0]]));
  }

  causesIn(all: ReadonlySet<Target>, next: Successors<Target>): Map<Target, Cause> {
    const causes = new Map<Target, Cause>();
    for (const target of all) {
      const change = this.changeOf(target);
      if (change !== undefined) causes.set(target, { origin: target, change });
    }
    const users = reversed(all, next);
    for (const [target, cause] of causes)
      for (const user of users(target))
        if (!causes.has(user)) causes.set(user, { ...cause, through: target });
    return causes;
  }

  /**
   * Describes the first change among the toolchains, the platforms and all else that a build takes without being asked.
   */
  changeOfSetup(): string | undefined {
    const { workspace, source } = this.search;
    // What is broken there is no error of the targets that were asked about.
    const aside = new Search(workspace, source, {});
    const next = (target: Target): readonly Target[] => {
      const toolchain =
        target.kind === "rule" && target.ruleClass.name === "toolchain"
          ? labelsIn(valueOf(target, "toolchain"))
          : [];
      return [...aside.next(target), ...toolchain.flatMap((label) => workspace.find(label) ?? [])];
    };
    const all = reach(setupTargetsOf(workspace), next);
    const [first] = this.causesIn(all, next).keys();
    return first && `${first.label.text}, which a toolchain or a flag leads to,`;
  }

  private changeOf(target: Target): string | undefined {
    const path = target.kind === "source" ? this.changedPathOf(target.label) : undefined;
    if (path !== undefined) return `${path} changed`;
    const earlier = this.before.find(this.earlierLabel(target.label));
    if (!earlier) return "it is new";
    // Who may see a file does not change what is built from it.
    const differences = this.comparison
      .differences(earlier, target)
      .filter(({ part }) => target.kind !== "source" || part === "kind");
    if (differences.length > 0) return differences.map(describe).join("; ");
    return target.kind === "rule" ? (this.lostDependency(target) ?? this.possibleChange(target)) : undefined;
  }

  private lostDependency(rule: Rule): string | undefined {
    const { workspace, filter } = this.search;
    let change: string | undefined;
    forEachEdge(rule, workspace, filter, (label) => {
      const isLost =
        (workspace.find(label)?.kind ?? "unseen") === "unseen" &&
        (this.before.find(this.earlierLabel(label))?.kind ?? "unseen") !== "unseen";
      if (isLost) change ??= `its dependency ${label.text} is gone`;
    });
    return change;
  }

  /** After a guess, a rule may really use any file of its package. */
  private possibleChange({ isGuessed, owner }: Rule): string | undefined {
    if (!isGuessed) return undefined;
    const labels = [owner.id.label("."), ...Array.from(owner.modules, ({ label }) => label)];
    const isTouched = labels.some((label) => this.changedPathOf(label) !== undefined);
    return isTouched
      ? "an unknown decided how it is declared, and its folder or a file that it loads changed"
      : undefined;
  }

  private changedPathOf({ package: home, path }: Label): string | undefined {
    const { root } = home.repository.facts;
    if (root === null) return undefined;
    const { files } = this.search.workspace;
    const whole = resolvePath("", joinPath(root, path));
    const real = kindOfEntry(files, whole) && files.realPath?.(whole);
    return [whole, real].find((each) => each !== undefined && this.touched.has(each));
  }

  private earlierLabel({ package: home, name }: Label): Label {
    return this.before.main.withName(home.repository.name).package(home.path).label(name);
  }
}

function describe({ part, before, after }: Difference): string {
  if (part === "definition") return after ? `the rule's definition in ${after} changed` : "its call changed";
  if (before === after) return `an unknown value in \`${part}\` changed`;
  return `\`${part}\` changed from ${shortened(before, after)} to ${shortened(after, before)}`;
}

/** Cuts a long text to a part that starts a little before the first place where it differs from the other. */
function shortened(text: string, other: string): string {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const start = text.length > 70 || other.length > 70 ? Math.max(0, same - 20) : 0;
  return (start > 0 ? "..." : "") + text.slice(start, start + 70) + (text.length > start + 70 ? "..." : "");
}
