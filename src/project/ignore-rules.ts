/** What `.gitignore`, `.bazelignore` and REPO.bazel keep out of a search. */
import { BAZELIGNORE, IGNORE_DIRECTORIES, IgnoredFolders } from "../bazel/ignored-folders";
import { treeOfTexts } from "../files/overlay";
import type { Checkout } from "../host/disk/checkout";
import { fromHere, type Folder } from "../host/disk/folders";
import { Patterns } from "../host/disk/patterns";
import { readSettingsText } from "../host/disk/read";
import { exists } from "../host/disk/system";
import { attempt } from "../host/threads/tasks";
import { declarationsIn } from "./declarations";

const REPO_FILE = "REPO.bazel";
const GITIGNORE = ".gitignore";
const FILES_WITH_RULES = [".git", GITIGNORE, BAZELIGNORE, REPO_FILE];

interface GitIgnores {
  readonly folder: Folder;
  readonly patterns: Patterns;
}

interface BazelIgnores {
  readonly root: Folder;
  readonly ignored: IgnoredFolders;
}

/** The rules that hold within one folder. */
export class IgnoreRules {
  private constructor(
    private readonly checkout: Checkout,
    /** The innermost comes first, since that is the one that decides. */
    private readonly git: readonly GitIgnores[],
    private readonly bazel: readonly BazelIgnores[],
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
    const isIgnored = folder.parent !== null && this.gitIgnores(folder.parent, `${folder.name}/`);
    // Only the innermost of several files can take back a folder, so with one there is nothing to spare.
    const isSame = !isIgnored && this.git.length < 2 && !FILES_WITH_RULES.some((name) => folder.has(name));
    return isSame ? this : this.entering(folder, isIgnored);
  }

  /** A folder's name must end in `/`. As to git itself, its patterns say nothing of what it tracks. */
  ignores(parent: Folder, name: string): boolean {
    if (this.bazel.length > 0 && this.bazelIgnores(parent, name)) return true;
    return this.gitIgnores(parent, name) && this.checkout.repositoryOf(parent)?.tracks(parent, name) !== true;
  }

  private bazelIgnores(parent: Folder, name: string): boolean {
    return this.bazel.some(({ root, ignored }) => {
      const path = root.pathTo(parent, name);
      return name.endsWith("/") ? ignored.has(path.slice(0, -1)) : ignored.lists(path);
    });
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
    const spare = (file: GitIgnores): GitIgnores => ({
      ...file,
      patterns: file.patterns.sparing(file.folder.pathTo(folder, "")),
    });
    const repository = folder.isRepositoryRoot ? checkout.repositoryOf(folder) : null;
    const outer = repository ? gitFile(folder, repository.exclusions) : this.git.map(spare);
    const git = [...gitFile(folder, textOf(checkout, folder, GITIGNORE)), ...outer];
    const bazel = this.bazel.map(({ root, ignored }) => ({
      root,
      ignored: ignored.sparing(root.pathTo(folder, "").slice(0, -1)),
    }));
    const ignored = ignoredByBazel(checkout, folder);
    if (ignored) bazel.push({ root: folder, ignored });
    return new IgnoreRules(checkout, git, bazel, isIgnored && !repository);
  }
}

/** Gives the folders that Bazel leaves out of the repository at this root, or null if it leaves out none. */
export function ignoredByBazel(checkout: Checkout, root: Folder): IgnoredFolders | null {
  const text = textOf(checkout, root, BAZELIGNORE);
  const patterns = ignoredDirectories(checkout, root);
  return text === "" && patterns.length === 0 ? null : new IgnoredFolders(text, patterns);
}

/** buildozer knows nothing of `ignore_directories`, and passes over the lines that are absolute paths. */
export function ignoredByBuildozer(checkout: Checkout, root: Folder): IgnoredFolders {
  return new IgnoredFolders(textOf(checkout, root, BAZELIGNORE).replace(/^[ \t]*\/.*/gm, ""));
}

/** A REPO.bazel that is broken stops no search, since the search is how that file gets reported. */
function ignoredDirectories(checkout: Checkout, root: Folder): readonly string[] {
  if (!root.hasFile(REPO_FILE)) return [];
  const outcome = attempt(() => textOf(checkout, root, REPO_FILE));
  if (outcome.status !== "done" || !outcome.result.includes(IGNORE_DIRECTORIES)) return [];
  return declarationsIn(treeOfTexts({ [REPO_FILE]: outcome.result })).ignoredFolders;
}

/** Most repositories have only comments in `info/exclude`, and then the matcher need not even be loaded. */
function gitFile(folder: Folder, text: string): GitIgnores[] {
  return /^[^#\r\n]/m.test(text) ? [{ folder, patterns: new Patterns(text.split(/\r\n|\r|\n/)) }] : [];
}

function textOf(checkout: Checkout, folder: Folder, name: string): string {
  if (!folder.hasFile(name) || checkout.passesOver(checkout.hiderOfFile(folder, name))) return "";
  const path = folder.child(name);
  return exists(path) ? readSettingsText(path, fromHere(path)) : "";
}
