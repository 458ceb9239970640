/** What `.gitignore` and `.bazelignore` files keep out of a search. */
import { existsSync } from "node:fs";
import { fromHere, type Folder } from "./folders";
import { escapeGlob, Patterns } from "./patterns";
import { readSettingsText } from "./read";

interface IgnoreFile {
  readonly folder: Folder;
  readonly patterns: Patterns;
}

export class IgnoreRules {
  private constructor(
    /** Innermost first, since that is the one that decides. */
    private readonly git: readonly IgnoreFile[],
    private readonly bazel: readonly IgnoreFile[],
  ) {}

  /** The rules that the folders above a search's start lay down. */
  static above(start: Folder): IgnoreRules {
    const chain: Folder[] = [];
    for (let folder = start; folder.parent && !folder.isRepositoryRoot; folder = folder.parent)
      chain.unshift(folder.parent);
    // Outside a git repository, only the workspace's own folders count.
    const top = chain[0]?.isRepositoryRoot ? chain[0] : start.workspaceRoot();
    const relevant = top && chain.includes(top) ? chain.slice(chain.indexOf(top)) : [];
    return relevant.reduce((rules, folder) => rules.within(folder), new IgnoreRules([], []));
  }

  /**
   * These rules, with those that the folder itself adds. A folder that is entered was named by the user or
   * taken back by a `!` pattern, so a rule that would ignore all of it no longer holds.
   */
  within(folder: Folder): IgnoreRules {
    const spare = (file: IgnoreFile): IgnoreFile => ({
      ...file,
      patterns: file.patterns.sparing(file.folder.pathTo(folder, "")),
    });
    let [git, bazel] = [this.git.map(spare), this.bazel.map(spare)];
    if (folder.isRepositoryRoot) {
      const exclusions = folder.child(".git/info/exclude");
      git = existsSync(exclusions) ? [{ folder, patterns: new Patterns(readLines(exclusions)) }] : [];
    }
    if (folder.has(".gitignore"))
      git = [{ folder, patterns: new Patterns(readLines(folder.child(".gitignore"))) }, ...git];
    const patterns = bazelIgnores(folder);
    if (patterns) bazel = [{ folder, patterns }, ...bazel];
    return new IgnoreRules(git, bazel);
  }

  /** A folder's name must end in `/`. */
  ignores(parent: Folder, name: string): boolean {
    if (this.bazel.some(({ folder, patterns }) => patterns.matches(folder.pathTo(parent, name)))) return true;
    for (const { folder, patterns } of this.git) {
      const verdict = patterns.verdict(folder.pathTo(parent, name));
      if (verdict !== undefined) return verdict;
    }
    return false;
  }
}

export function bazelIgnores(folder: Folder): Patterns | null {
  return folder.has(".bazelignore")
    ? new Patterns(readLines(folder.child(".bazelignore")).flatMap(asPattern))
    : null;
}

function readLines(path: string): string[] {
  return existsSync(path) ? readSettingsText(path, fromHere(path)).split(/\r\n|\r|\n/) : [];
}

/** A line of `.bazelignore` is a literal path from the workspace root. */
function asPattern(line: string): string[] {
  const path = line.trim().replace(/^(\.\/)+|\/+$/g, "");
  return path === "" || path.startsWith("#") ? [] : [`/${escapeGlob(path)}`];
}
