/** What differs between a commit and the files on disk, in a repository and in those within it. */
import { join } from "node:path";
import type { Checkout } from "../disk/checkout";
import { fromHere, type Folder } from "../disk/folders";
import { exists } from "../disk/system";
import { Failure } from "../failure";
import { Git } from "./program";

/** These are modes of files, as git writes them. */
const NO_FILE = "000000";
const LINK = "120000";
const SUBMODULE = "160000";

/** Gives what a file held, or null if it was a link to no file. It throws a `Failure` if git does not have the text. */
export type EarlierText = () => string | null;

export interface Changes {
  /** The keys are absolute paths. The value is null for a file that is new. */
  readonly files: ReadonlyMap<string, EarlierText | null>;
  /** The submodules that have changed and are not checked out, so that nobody knows how. */
  readonly emptySubmodules: readonly string[];
  /** The submodules that are gone, and those that lack their old commit. Nobody knows which files they had. */
  readonly submodulesWithoutPast: readonly string[];
  /** Lists the files and folders that git ignores, and so cannot compare. */
  ignoredPaths(): string[];
}

/** The history of the repository that a folder lies in. */
export class History {
  private readonly git: Git;

  constructor(
    private readonly checkout: Checkout,
    folder: Folder,
  ) {
    const root = checkout.repositoryOf(folder)?.root.path;
    this.git = root === undefined ? gitOfVariables(folder) : new Git(root);
  }

  get root(): string {
    return this.git.root;
  }

  commitOf(revision: string, option = "--since"): string {
    if (revision.trim() === "")
      throw new Failure(
        `\`${option}\` was given an empty revision; the command that was to give it may have failed`,
      );
    const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`];
    const { succeeded, output, complaint } = this.git.attempt(args);
    if (succeeded) return output.trim();
    if (complaint) throw new Failure(`git cannot look up the revision \`${revision}\` (${complaint})`);
    const advice = this.isShallow
      ? "this clone is shallow, so fetch it first, or clone the whole history"
      : "in CI, it may have to be fetched first";
    throw new Failure(`git knows no revision \`${revision}\`; ${advice}`);
  }

  /** Gives the commit where the current branch parted from a commit. A shallow clone may not know. */
  forkPointOf(commit: string): string | undefined {
    return this.git.attempt(["merge-base", commit, "HEAD"]).output.trim() || undefined;
  }

  /** The same for a revision, where nothing else will do. */
  mergeBaseWith(revision: string): string {
    const commit = this.forkPointOf(this.commitOf(revision, "--merge-base"));
    if (commit !== undefined) return commit;
    const advice = this.isShallow ? "; this clone is shallow, so fetch the whole history" : "";
    throw new Failure(`HEAD and the revision \`${revision}\` have no commit in common${advice}`);
  }

  /** Committed, staged, only saved and new files all count. */
  changesSince(commit: string): Changes {
    const collector = new Collector(this.checkout);
    collector.compare(this.git, commit);
    return collector;
  }

  private get isShallow(): boolean {
    return this.git.attempt(["rev-parse", "--is-shallow-repository"]).output.trim() === "true";
  }
}

function gitOfVariables(folder: Folder): Git {
  const failure = `\`--since\` needs a git repository, and ${folder.path} is in none`;
  if (!process.env["GIT_DIR"]) throw new Failure(failure);
  const root = new Git(process.cwd(), true).ask(["rev-parse", "--show-toplevel"], failure);
  return new Git(root.replace(/\n$/, ""), true);
}

class Collector implements Changes {
  readonly files = new Map<string, EarlierText | null>();
  readonly emptySubmodules: string[] = [];
  readonly submodulesWithoutPast: string[] = [];
  private readonly compared: Git[] = [];

  constructor(private readonly checkout: Checkout) {}

  ignoredPaths(): string[] {
    const args = ["ls-files", "--others", "--ignored", "--exclude-standard", "--directory", "-z"];
    return this.compared.flatMap((git) =>
      git
        .ask(args, "git cannot list the ignored files")
        .split("\0")
        .filter(Boolean)
        .map((path) => join(git.root, path.replace(/\/$/, ""))),
    );
  }

  compare(git: Git, commit: string): void {
    this.compared.push(git);
    const { folders } = this.checkout;
    const tracked = this.checkout.repositoryOf(folders.at(git.root))?.index.submodules ?? [];
    const unmoved = new Set(tracked);
    // The last flag overrules `.gitmodules`, which could hide a submodule's move.
    const flags = ["--raw", "-z", "--no-abbrev", "--no-renames", "--ignore-submodules=dirty"];
    const records = git.diff([...flags, commit, "--"]).matchAll(/:(\d+) (\d+) (\w+) [^\0]*\0([^\0]*)\0/g);
    for (const [, oldMode, newMode, object = "", path = ""] of records) {
      const absolute = join(git.root, path);
      unmoved.delete(path);
      if (oldMode === SUBMODULE && newMode !== SUBMODULE) this.submodulesWithoutPast.push(absolute);
      if (newMode === SUBMODULE) this.addSubmodule(absolute, oldMode === SUBMODULE ? object : null);
      else if (oldMode === NO_FILE || oldMode === SUBMODULE) this.files.set(absolute, null);
      else
        this.files.set(absolute, () =>
          textOf(git, oldMode === LINK ? `${commit}:${path}` : object, absolute),
        );
    }
    for (const path of unmoved)
      if (isCheckedOut(join(git.root, path))) this.compare(new Git(join(git.root, path)), "HEAD");
    this.addAsNew(git, ["--others"]);
  }

  private addSubmodule(root: string, commit: string | null): void {
    if (!isCheckedOut(root)) {
      this.emptySubmodules.push(root);
      return;
    }
    const git = new Git(root);
    // A shallow submodule lacks its old commit, and then all its files count as new.
    if (commit !== null && git.attempt(["cat-file", "-e", `${commit}^{commit}`]).succeeded)
      this.compare(git, commit);
    else {
      if (commit !== null) this.submodulesWithoutPast.push(root);
      this.addAsNew(git, ["--cached", "--others"]);
    }
  }

  private addAsNew(git: Git, which: readonly string[]): void {
    const listed = git.ask(
      ["ls-files", ...which, "--exclude-standard", "-z"],
      "git cannot list the new files",
    );
    for (const path of listed.split("\0").filter(Boolean)) {
      const absolute = join(git.root, path.replace(/\/$/, ""));
      const isRepository = this.checkout.isInside(absolute) && isCheckedOut(absolute);
      if (isRepository) this.addSubmodule(absolute, null);
      else if (!this.files.has(absolute)) this.files.set(absolute, null);
    }
  }
}

function isCheckedOut(root: string): boolean {
  return exists(join(root, ".git"));
}

/** For a link, git gives the file that it led to. */
function textOf(git: Git, object: string, path: string): string | null {
  const { succeeded, output } = git.attempt(["cat-file", "--batch", "--follow-symlinks"], `${object}\n`);
  const header = output.slice(0, output.indexOf("\n"));
  if (/^\w+ blob \d+$/.test(header)) return output.slice(header.length + 1, -1);
  if (succeeded && !header.endsWith(" missing")) return null;
  throw new Failure(
    `git could not give the old text of ${fromHere(path)}: a blobless clone lacks it, and larkit never uses the network; ` +
      "run `git diff` with the same revision first, which fetches it",
  );
}
