/** Finds the targets of a target pattern. */
import { parseTargetPattern, type TargetPattern } from "../../bazel/target-patterns";
import { splitPath } from "../../files/file-tree";
import { missingPackage, type Absence } from "../absence";
import type { Repository } from "../repositories/repository";
import type { LoadedWorkspace } from "../workspace";
import type { Label } from "./labels";
import type { Package, Target } from "./package";

export interface Matches {
  readonly targets: readonly Target[];
  /** The packages that were looked in. */
  readonly packages: readonly Package[];
  readonly isWildcard: boolean;
  /** Why the pattern names nothing, where that is a mistake. */
  readonly failure?: Pick<Absence, "message" | "hint"> & Partial<Absence> & { readonly isMalformed?: true };
}

/** `folder` is the current folder, from the root. */
export function matchPattern(workspace: LoadedWorkspace, text: string, folder: string): Matches {
  const pattern = parseTargetPattern(text, folder);
  const { main } = workspace;
  switch (pattern.kind) {
    case "invalid":
      return failed({
        message: `\`${text}\` is not a target pattern: ${pattern.problem}`,
        isMalformed: true,
      });
    case "label":
      return matchLabel(workspace, main.package("").parse(pattern.label));
    case "path": {
      const layout = workspace.layoutOf(main);
      const file = main.package("").label(pattern.path);
      if (layout?.buildFileIn(pattern.path))
        return matchLabel(workspace, main.package(pattern.path).label(splitPath(pattern.path)[1]));
      return matchLabel(workspace, layout?.subpackageOf(file) ?? file);
    }
    default: {
      const { repository } = main.package("").parse(`${pattern.repository}//:all`).package;
      return matchWildcard(workspace, repository, pattern);
    }
  }
}

/** A pattern that starts with `-` takes targets away, as for `bazel build`. `onMatch` hears of each pattern. */
export function matchPatterns(
  workspace: LoadedWorkspace,
  patterns: readonly string[],
  folder: string,
  onMatch: (pattern: string, matches: Matches) => void,
): Set<Target> {
  const targets = new Set<Target>();
  for (const text of patterns) {
    const matches = matchPattern(workspace, text.replace(/^-/, ""), folder);
    onMatch(text, matches);
    for (const target of matches.targets) {
      if (text.startsWith("-")) targets.delete(target);
      else targets.add(target);
    }
  }
  return targets;
}

function matchLabel(workspace: LoadedWorkspace, label: Label): Matches {
  const target = workspace.find(label);
  const loaded = workspace.package(label.package);
  const packages = loaded ? [loaded] : [];
  return target
    ? { targets: [target], packages, isWildcard: false }
    : { ...failed(workspace.whyAbsent(label)), packages };
}

function matchWildcard(
  workspace: LoadedWorkspace,
  repository: Repository,
  { kind, path, withFiles, wildcard }: Extract<TargetPattern, { withFiles: boolean }>,
): Matches {
  const layout = workspace.layoutOf(repository);
  const home = repository.package(path);
  if (!repository.facts.isDeclared) return failed(workspace.whyAbsent(home.label(wildcard)));
  if (!repository.facts.isSeen) workspace.noteUnseen(repository);
  const paths = kind === "below" ? (layout?.packagesBelow(path) ?? []) : [path];
  const packages = paths.flatMap((each) => workspace.package(repository.package(each)) ?? []);
  if (layout && repository.facts.files && packages.length === 0 && !layout.files.isHidden?.(path)) {
    const absence = missingPackage(workspace, home, layout);
    return failed(
      kind === "below"
        ? { message: absence.message.replace(/^no package/, "no package in or below") }
        : absence,
    );
  }
  const named = kind === "package" ? packages[0]?.targets.get(wildcard) : undefined;
  if (named) return { targets: [named], packages, isWildcard: false };
  const targets: Target[] = [];
  for (const loaded of packages)
    for (const target of loaded.targets.values())
      if (withFiles || target.kind === "rule") targets.push(target);
  return { targets, packages, isWildcard: true };
}

function failed(failure: Matches["failure"]): Matches {
  return { targets: [], packages: [], isWildcard: false, failure };
}
