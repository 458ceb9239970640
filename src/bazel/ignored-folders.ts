import { resolvePath } from "../files/file-tree";
import { matchesNames, segmentsOf, type Segment } from "./globs";

export const BAZELIGNORE = ".bazelignore";

/** Only a REPO.bazel whose text holds this can ignore anything, so no other needs to be evaluated for that. */
export const IGNORE_DIRECTORIES = "ignore_directories";

/** The folders that are no part of a repository. All paths start at its root. */
export class IgnoredFolders {
  private readonly paths = new Set<string>();
  private readonly patterns: (readonly Segment[])[] = [];

  /** Each line of `.bazelignore` is a literal path. The patterns are written as for `ignore_directories`. */
  constructor(bazelignore: string, patterns: readonly string[] = []) {
    for (const line of bazelignore.split(/[\r\n]+/)) {
      const path = line.trim();
      if (!path.startsWith("#")) this.paths.add(resolvePath("", path).replace(/^\//, ""));
    }
    for (const pattern of patterns) {
      if (pattern.includes("*")) this.patterns.push(segmentsOf(`${pattern}/**`));
      else this.paths.add(pattern);
    }
    this.paths.delete("");
  }

  /** How many patterns each question is matched against. */
  get patternCount(): number {
    return this.patterns.length;
  }

  /** Whether a path is an ignored folder, or lies in one. */
  has(path: string): boolean {
    if (this.paths.size > 0)
      for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1))
        if (this.paths.has(path.slice(0, end))) return true;
    if (this.patterns.length === 0) return false;
    const names = path.split("/");
    return this.patterns.some((segments) => matchesNames(segments, names));
  }

  /** Whether a line names this very path. Unlike a pattern, a line can also be meant for a file. */
  lists(path: string): boolean {
    return this.paths.has(path);
  }

  /** Gives these rules without those that ignore a folder as a whole. */
  sparing(folder: string): IgnoredFolders {
    if (!this.has(folder)) return this;
    const rest = new IgnoredFolders("");
    for (const path of this.paths) if (!`${folder}/`.startsWith(`${path}/`)) rest.paths.add(path);
    rest.patterns.push(...this.patterns.filter((segments) => !matchesNames(segments, folder.split("/"))));
    return rest;
  }
}
