/** Whether a target has changed by itself, whatever became of its dependencies. */
import { BUILD_FILE_NAMES } from "../../bazel/file-kinds";
import { joinPath, kindOfEntry, resolvePath, splitPath } from "../../files/file-tree";
import { remember } from "../../text/remember";
import { Comparison, type Difference } from "../../workspace/graph/difference";
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import type { Label } from "../../workspace/graph/labels";
import type { Package, Rule, Target } from "../../workspace/graph/package";
import { isVisible, locationsOfAttribute } from "../../workspace/graph/visibility";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { foldersAbove, type ChangedFiles } from "./changed-files";
import type { RepositoryChanges } from "./repositories";
import { Transitions } from "./transitions";

/** Whether it stands for a macro that may use files and targets which its call does not name. */
export function hasHiddenInputs(target: Target): target is Rule {
  if (target.kind !== "rule") return false;
  const { origin, derives } = target.ruleClass.traits;
  return origin === "unknown" || derives === true;
}

export class Detector {
  private readonly comparison = new Comparison();
  private readonly earlierTransitions: Transitions;
  private readonly packageChanges = new Map<Package, string | undefined>();
  private readonly changedFiles = new Map<Package, readonly string[]>();

  constructor(
    private readonly before: LoadedWorkspace,
    private readonly after: LoadedWorkspace,
    private readonly files: ChangedFiles,
    private readonly repositories: RepositoryChanges,
  ) {
    this.earlierTransitions = new Transitions(before);
  }

  changeOf(target: Target): string | undefined {
    const { label, owner } = target;
    const outer =
      this.repositories.changeOf(label.package.repository) ??
      (target.kind === "source" ? this.changeOfSource(label) : undefined);
    if (outer !== undefined) return outer;
    const earlier = this.before.find(labelIn(this.before, label));
    if (!earlier) return "it is new";
    // Who may see a file does not change what is built from it.
    const differences = this.comparison
      .differences(earlier, target)
      .filter(({ part }) => target.kind !== "source" || part === "kind");
    if (differences.length > 0) return differences.map(describe).join("; ");
    if (target.kind === "unseen") return this.changeOfUnseen(label);
    const ofPackage =
      owner && target.kind !== "source"
        ? remember(this.packageChanges, owner, () => this.changeOfPackage(owner))
        : undefined;
    if (target.kind !== "rule") return ofPackage;
    return (
      ofPackage ?? this.lostDependency(target) ?? this.lostPlatform(earlier) ?? this.possibleChange(target)
    );
  }

  private changeOfSource(label: Label): string | undefined {
    const path = this.pathOf(label);
    if (path === undefined) {
      const [old, now] = [labelIn(this.before, label), label].map(
        (each) => each.package.repository.facts.files?.read(each.path)?.text,
      );
      return old === now ? undefined : "its repository rule writes another text";
    }
    const changed = this.files.changeAt(path);
    if (changed !== undefined) return `${changed} changed`;
    return this.isUnwatched(label) ? `git sees no change to ${path}, so it may have changed` : undefined;
  }

  /** Describes what may have changed all rules of a package, and does not show when the two revisions are compared. */
  private changeOfPackage(owner: Package): string | undefined {
    // Bazel builds no target of a package that has an error, however sound that target is.
    const errors = this.before.package(labelIn(this.before, owner.buildFile).package)?.problems.length ?? 0;
    if (owner.problems.length > errors) return "its package has a new error";
    if (owner.problems.length < errors) return "an error of its package is gone";
    for (const label of [owner.buildFile, ...Array.from(owner.modules, (module) => module.label)]) {
      const change = this.repositories.changeOf(label.package.repository);
      if (change !== undefined) return `its package loads ${label.text}, and ${change}`;
      const path = this.pathOf(label);
      if (path === undefined) continue;
      if (this.files.lacksPast(path)) return `${path} changed`;
      if (this.isUnwatched(label)) return `git sees no change to ${path}, so it may have changed`;
    }
    const { withoutPast } = this.files.facts;
    if (withoutPast.size === 0) return undefined;
    const listed = new Set(owner.inputs.listings);
    // A file that is still there shows in its glob. One that is gone does not, nor one that a new package has taken.
    const lost = [...withoutPast].find((path) => {
      const [folder, name] = splitPath(path);
      if (BUILD_FILE_NAMES.includes(name) && listed.has(folder)) return true;
      const isFile = kindOfEntry(this.after.files, path) === "file";
      return !isFile && [path, ...foldersAbove(path)].some((each) => listed.has(each));
    });
    return lost && `${lost} changed, where a glob of its package looks`;
  }

  private lostDependency(rule: Rule): string | undefined {
    const { before, after } = this;
    let change: string | undefined;
    forEachEdge(rule, after, ALL_EDGES, (label, attribute) => {
      const target = after.find(label);
      if (target && target.kind !== "unseen") {
        if (target.kind === "source" && this.isNewlyHidden(target, rule, attribute))
          change ??= `its dependency ${label.text} may no longer be visible to it`;
      } else if ((before.find(labelIn(this.before, label))?.kind ?? "unseen") !== "unseen")
        change ??= `its dependency ${label.text} is gone`;
    });
    return change;
  }

  private lostPlatform(earlier: Target): string | undefined {
    const named = earlier.kind === "rule" ? this.earlierTransitions.namedBy(earlier) : [];
    const lost = named.find(({ label }) => !this.after.find(labelIn(this.after, label)));
    return lost && `${lost.label.text} is gone, which its transition may name`;
  }

  private isNewlyHidden(source: Target, user: Rule, attribute: string): boolean {
    const { before, after } = this;
    if (source.owner === user.owner && !user.macro) return false;
    const locations = locationsOfAttribute(user, source.label, attribute, after);
    if (locations.some((from) => isVisible(source, from, after))) return false;
    const earlier = before.find(labelIn(this.before, source.label));
    const path = source.owner ? this.pathOf(source.owner.buildFile) : undefined;
    if (!earlier || (path !== undefined && this.files.lacksPast(path))) return true;
    return this.comparison.differences(earlier, source).length > 0;
  }

  /** After a guess, a rule may really use any file below its folder. A macro may use any file of its package. */
  private possibleChange(rule: Rule): string | undefined {
    const { owner } = rule;
    if (rule.isGuessed) {
      const loaded = Array.from(owner.modules, ({ label }) => this.pathOf(label));
      const path =
        this.changesBelow(owner)[0] ??
        loaded.find((each) => each !== undefined && this.files.differsInMeaning(each));
      return path && `an unknown decided how it is declared, and ${path} changed`;
    }
    const path = hasHiddenInputs(rule) ? this.changedFileOf(owner) : undefined;
    return path && `${path} changed, which its macro may use without being told`;
  }

  /** What a partial package may declare can be made of any of its files. */
  private changeOfUnseen(label: Label): string | undefined {
    const owner = label.package.repository.facts.isSeen ? this.after.package(label.package) : null;
    if (!owner) return undefined;
    const path = this.changedFileOf(owner);
    return path === undefined
      ? remember(this.packageChanges, owner, () => this.changeOfPackage(owner))
      : `${path} changed, in a package that is not known in full`;
  }

  /** Its BUILD file and the files of its subpackages are left out. */
  private changedFileOf(owner: Package): string | undefined {
    const layout = this.after.layoutOf(owner.id.repository);
    const folder = this.files.facts.spell(this.pathOf(owner.id.label(".")) ?? "");
    const loaded = new Set(Array.from(owner.modules, ({ label }) => this.pathOf(label)));
    return this.changesBelow(owner).find((path) => {
      const name = folder === "" ? path : path.slice(folder.length + 1);
      const isBazels = loaded.has(path) || /^(BUILD|WORKSPACE|MODULE|\.bazel)[.\w]*$/.test(name);
      return !isBazels && !layout?.subpackageOf(owner.id.label(name));
    });
  }

  private changesBelow(owner: Package): readonly string[] {
    return remember(this.changedFiles, owner, () => {
      const folder = this.pathOf(owner.id.label("."));
      return folder === undefined ? [] : this.files.below(folder);
    });
  }

  /** A repository that was fetched changes with its declaration, wherever it lies. */
  private isUnwatched(label: Label): boolean {
    const { repository } = label.package;
    const path = this.pathOf(label);
    const isOwn = repository.isMain || this.after.repositories.localPathOf(repository) !== undefined;
    return isOwn && path !== undefined && this.files.isUnwatched(path);
  }

  private pathOf({ package: home, path }: Label): string | undefined {
    const { root } = home.repository.facts;
    return root === null ? undefined : resolvePath("", joinPath(root, path));
  }
}

/** Gives the label that is spelled alike in another workspace. */
export function labelIn({ main }: LoadedWorkspace, { package: home, name }: Label): Label {
  return main.withName(home.repository.name).package(home.path).label(name);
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
