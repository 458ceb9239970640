/** The targets that a change touches: those that differ, and all that depend on them. */
import { pathOfLabel } from "../bazel/labels";
import { lex } from "../syntax/lexer";
import { literalValue } from "../syntax/strings";
import { Token } from "../syntax/tokens";
import { SourceError } from "../text/diagnostic";
import { joinPath, kindOfEntry, resolvePath, splitPath } from "../text/file-system";
import { Comparison } from "../workspace/difference";
import { forEachEdge } from "../workspace/edges";
import { reach, reversed } from "../workspace/graph";
import type { Label } from "../workspace/labels";
import type { Rule, Target } from "../workspace/package";
import { starlarkText } from "../workspace/value-text";
import type { Workspace } from "../workspace/workspace";
import type { Search } from "./search";

/** Why a target is affected. */
export interface Cause {
  /** The target that changed, and how. */
  readonly origin: Target;
  readonly change: string;
  /** The first step towards it, unless that is the target itself. */
  readonly through?: Target;
}

export function findAffected(
  before: Workspace,
  search: Search,
  roots: Iterable<Target>,
  changedPaths: ReadonlySet<string>,
): Map<Target, Cause> {
  const all = reach(roots, search.next);
  const global = [before, search.workspace].flatMap(globalFilesOf).find((path) => changedPaths.has(path));
  if (global !== undefined)
    return new Map(
      Array.from(all, (target) => [
        target,
        { origin: target, change: `${global} changed, which can affect anything` },
      ]),
    );

  const detector = new Detector(before, search, changedPaths);
  const causes = new Map<Target, Cause>();
  for (const target of all) {
    const change = detector.changeOf(target);
    if (change !== undefined) causes.set(target, { origin: target, change });
  }
  const users = reversed(all, search.next);
  for (const [target, cause] of causes)
    for (const user of users(target)) if (!causes.has(user)) causes.set(user, { ...cause, through: target });
  return causes;
}

class Detector {
  private readonly comparison = new Comparison();
  /** With the folders above them, since a source may be a folder. */
  private readonly touched: ReadonlySet<string>;

  constructor(
    private readonly before: Workspace,
    private readonly search: Search,
    changedPaths: ReadonlySet<string>,
  ) {
    this.touched = reach(changedPaths, (path) => (path === "" ? [] : [splitPath(path)[0]]));
  }

  changeOf(target: Target): string | undefined {
    const path = target.kind === "source" ? this.changedPathOf(target.label) : undefined;
    if (path !== undefined) return `${path} changed`;
    const earlier = this.before.find(this.earlierLabel(target.label));
    if (!earlier) return "it is new";
    // Who may see a file does not change what is built from it.
    const differences = this.comparison
      .differences(earlier, target)
      .filter(({ part }) => target.kind !== "source" || part === "kind");
    const described = differences.map(({ part, before, after }) =>
      part === "definition"
        ? `the rule's definition in ${after} changed`
        : `\`${part}\` changed from ${shortened(before, after)} to ${shortened(after, before)}`,
    );
    if (described.length > 0) return described.join("; ");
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

  /** What an unknown does with its arguments cannot be seen, so any file that it may have been given counts. */
  private possibleChange({ isGuessed, ruleClass, owner, attributes }: Rule): string | undefined {
    if (!isGuessed && ruleClass.traits.origin !== "unknown") return undefined;
    const words = [...attributes.values()].flatMap((value) => starlarkText(value).match(/[\w./+-]+/g) ?? []);
    const labels = [
      ...Array.from(owner.modules, ({ label }) => label),
      ...words.map((word) => owner.id.label(word)),
    ];
    const path = labels.map((label) => this.changedPathOf(label)).find((each) => each !== undefined);
    return path === undefined
      ? undefined
      : `${path} changed, and \`${ruleClass.name}\` is not known well enough to rule it out`;
  }

  private changedPathOf({ package: home, path }: Label): string | undefined {
    const { root } = home.repository.facts;
    const whole = root === null ? undefined : resolvePath("", joinPath(root, path));
    return whole !== undefined && this.touched.has(whole) ? whole : undefined;
  }

  private earlierLabel({ package: home, name }: Label): Label {
    return this.before.main.named(home.repository.name).package(home.path).label(name);
  }
}

/** From a little before the first place where it differs from the other. */
function shortened(text: string, other: string): string {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const start = text.length > 70 || other.length > 70 ? Math.max(0, same - 20) : 0;
  return (start > 0 ? "..." : "") + text.slice(start, start + 70) + (text.length > start + 70 ? "..." : "");
}

/** The files that set up the build as a whole, and all in the workspace that they name by a label. */
function globalFilesOf({ files, rcFiles, repositories, main }: Workspace): string[] {
  const declarations = repositories.declarationsOf(main);
  const namedIn = (path: string): string[] => {
    const source = /(^WORKSPACE(\.\w+)?|MODULE\.bazel|\.bzl)$/.test(path) ? files.read(path) : null;
    if (!source) return [];
    try {
      const { tokens } = lex(source);
      const strings = Array.from({ length: tokens.count }, (_, at) => at).filter(
        (at) => tokens.kind(at) === Token.String,
      );
      return strings.flatMap((at) => {
        const text = literalValue(source.text.slice(tokens.start(at), tokens.end(at)));
        const label = text.replace(/^@+([^/]*)/, (whole, name: string) =>
          name === "" || declarations?.ownNames.has(name) ? "" : whole,
        );
        const named = /^(\/\/|:)/.test(label) ? pathOfLabel(label, splitPath(path)[0])?.path : undefined;
        return named !== undefined && kindOfEntry(files, named) === "file" ? named : [];
      });
    } catch (error) {
      if (error instanceof SourceError) return [];
      throw error;
    }
  };
  return [
    ".bazelversion",
    "MODULE.bazel.lock",
    "platform_mappings",
    ...rcFiles.paths,
    ...reach(declarations?.paths ?? [], namedIn),
  ];
}
