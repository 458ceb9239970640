/** What `.gitignore` and `.bazelignore` files keep out of a search. */
import type { Checkout } from "./checkout";
import { fromHere, type Folder } from "./folders";
import { escapeGlob, Patterns } from "./patterns";
import { readSettingsText } from "./read";
import { exists } from "./system";

interface IgnoreFile {
  readonly folder: Folder;
  readonly patterns: Patterns;
}

/** The rules that hold within one folder. */
export class IgnoreRules {
  private constructor(
    private readonly checkout: Checkout,
    /** The innermost comes first, since that is the one that decides. */
    private readonly git: readonly IgnoreFile[],
    private readonly bazel: readonly IgnoreFile[],
    /** Whether git ignores the folder, so that only what it tracks there counts. */
    private readonly isIgnored: boolean,
  ) {}

  /** The rules for a folder that the user named. A rule that would ignore all of it does not hold. */
  static at(checkout: Checkout, start: Folder): IgnoreRules {
    // Outside a git repository, only the workspace's own folders count.
    const top = checkout.repositoryOf(start)?.root ?? start.workspaceRoot() ?? start;
    const chain = [start];
    for (let folder = start; folder !== top && folder.parent; folder = folder.parent)
      chain.unshift(folder.parent);
    return chain.reduce(
      (rules, folder) => rules.entering(folder, false),
      new IgnoreRules(checkout, [], [], false),
    );
  }

  /** The rules for a subfolder that these do not ignore. */
  within(folder: Folder): IgnoreRules {
    return this.entering(folder, folder.parent !== null && this.gitIgnores(folder.parent, `${folder.name}/`));
  }

  /** A folder's name must end in `/`. As to git itself, its patterns say nothing of what it tracks. */
  ignores(parent: Folder, name: string): boolean {
    if (this.bazel.some(({ folder, patterns }) => patterns.matches(folder.pathTo(parent, name)))) return true;
    return this.gitIgnores(parent, name) && this.checkout.repositoryOf(parent)?.tracks(parent, name) !== true;
  }

  private gitIgnores(parent: Folder, name: string): boolean {
    if (this.isIgnored) return true;
    for (const { folder, patterns } of this.git) {
      const verdict = patterns.verdict(folder.pathTo(parent, name));
      if (verdict !== undefined) return verdict;
    }
    return false;
  }

  private entering(folder: Folder, isIgnored: boolean): IgnoreRules {
    const { checkout } = this;
    // An inner `!` pattern, or the user, can take back a folder that an outer file still matches.
    const spare = (file: IgnoreFile): IgnoreFile => ({
      ...file,
      patterns: file.patterns.sparing(file.folder.pathTo(folder, "")),
    });
    const repository = folder.isRepositoryRoot ? checkout.repositoryOf(folder) : null;
    const outer = repository ? gitFile(folder, repository.exclusions) : this.git.map(spare);
    const git = [...gitFile(folder, textOf(checkout, folder, ".gitignore")), ...outer];
    const patterns = bazelIgnores(checkout, folder);
    const bazel = [...(patterns ? [{ folder, patterns }] : []), ...this.bazel.map(spare)];
    return new IgnoreRules(checkout, git, bazel, isIgnored && !repository);
  }
}

export function bazelIgnores(checkout: Checkout, folder: Folder): Patterns | null {
  const text = textOf(checkout, folder, ".bazelignore");
  return text === "" ? null : new Patterns(linesOf(text).flatMap(asPattern));
}

/** Most repositories have only comments in `info/exclude`, and then the matcher need not even be loaded. */
function gitFile(folder: Folder, text: string): IgnoreFile[] {
  return /^[^#\r\n]/m.test(text) ? [{ folder, patterns: new Patterns(linesOf(text)) }] : [];
}

function textOf(checkout: Checkout, folder: Folder, name: string): string {
  if (!folder.hasFile(name) || checkout.passesOver(checkout.hiderOfFile(folder, name))) return "";
  const path = folder.child(name);
  return exists(path) ? readSettingsText(path, fromHere(path)) : "";
}

function linesOf(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

/** A line of `.bazelignore` is a literal path from the workspace root. */
function asPattern(line: string): string[] {
  const path = line.trim().replace(/^(\.\/)+|\/+$/g, "");
  return path === "" || path.startsWith("#") ? [] : [`/${escapeGlob(path)}`];
}
