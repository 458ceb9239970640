/** What `--since` selects for linting: the files that a branch has changed, and those that its changes may break. */
import { basename, dirname, resolve } from "node:path";
import { BUILD_FILE_NAMES, fileKindOf, isStarlarkFileName } from "../../bazel/file-kinds";
import { bazelFileOf } from "../../bazel/file-roles";
import type { Checkout } from "../../host/disk/checkout";
import { fromHere, liesIn, type Folder } from "../../host/disk/folders";
import { exists, kindBehind } from "../../host/disk/system";
import { Failure } from "../../host/failure";
import { History, type EarlierText } from "../../host/git/changes";
import { attempt } from "../../host/threads/tasks";
import { remember } from "../../text/remember";
import type { EarlierFiles } from "./lint-task";
import { LoadGraph } from "./load-graph";

export class BranchChanges {
  readonly notes: string[] = [];
  private readonly files = new Map<string, EarlierText | null>();

  /** The repository is the user's own. Only a path outside it is looked up in its own. */
  constructor(
    private readonly checkout: Checkout,
    revision: string,
    paths: readonly string[],
  ) {
    const own = checkout.repositoryOf(checkout.start)?.root;
    const histories = new Map<Folder, History>();
    for (const path of paths) {
      const folder = checkout.folders.at(checkout.folders.realPathOf(path));
      const isOwn = own !== undefined && liesIn(own.path, resolve(path));
      const root = isOwn ? own : (checkout.repositoryOf(folder)?.root ?? folder);
      remember(histories, root, () => new History(checkout, root));
    }
    for (const history of histories.values()) {
      const commit = history.commitOf(revision);
      const fork = history.forkPointOf(commit);
      if (fork === undefined)
        this.notes.push(
          `git does not know where this branch parted from \`${revision}\`, as in a shallow clone, so every file that differs from it is taken`,
        );
      for (const [path, earlier] of history.changesSince(fork ?? commit).files) this.files.set(path, earlier);
    }
  }

  /** A link has changed if it, or the file that it leads to, has. */
  has(path: string): boolean {
    return this.files.has(resolve(path)) || this.files.has(this.checkout.folders.realPathOf(path));
  }

  /** Gives a failure for each changed Starlark file in or below the paths that is out of sight. */
  failuresBelow(paths: readonly string[]): Failure[] {
    const asked = this.starlarkFiles.filter((file) => paths.some((path) => liesIn(resolve(path), file)));
    return asked.flatMap((path) => {
      const obstacle = this.checkout.hiderOf(path)?.obstacle;
      if (obstacle !== "sparse" && (obstacle !== "outside" || kindBehind(path) !== "file")) return [];
      const cause =
        obstacle === "sparse" ? "the sparse checkout leaves it out" : "it leads out of the checkout";
      return new Failure(`cannot check ${fromHere(path)}: it has changed, but ${cause}`);
    });
  }

  /** Takes files that have not changed, and gives those whose findings may have. */
  dependentsAmong<File extends { readonly path: string }>(files: readonly File[]): readonly File[] {
    const roles = this.starlarkFiles.map((path) => bazelFileOf(path, fileKindOf(path))?.role);
    // Rules read these for every file of a workspace.
    if (roles.some((role) => role === "module" || role === "workspace" || role === "prelude")) return files;
    // A file cannot be loaded once the BUILD file of its package is gone.
    const formerPackages = this.starlarkFiles
      .filter((path) => BUILD_FILE_NAMES.includes(basename(path)) && !exists(path))
      .map((path) => dirname(path));
    if (formerPackages.length === 0 && roles.every((role) => role === "build")) return [];
    const isTouched = (path: string): boolean =>
      this.has(path) || formerPackages.some((folder) => liesIn(folder, path));
    const paths = files.map(({ path }) => resolve(path));
    const loaders = new LoadGraph(this.checkout).loadersOf(isTouched, paths);
    return files.filter(({ path }) => loaders.has(resolve(path)));
  }

  /** The changed files as they were, as far as rules can tell. */
  get earlier(): EarlierFiles {
    const earlier = new Map<string, string | null | undefined>();
    for (const [path, read] of this.files) {
      const name = basename(path);
      const isRead = isStarlarkFileName(name) && bazelFileOf(path, fileKindOf(path))?.role !== "build";
      if (read === null) {
        earlier.set(path, null);
        continue;
      }
      const outcome = isRead ? attempt(read) : undefined;
      // A text that git lacks is unknown to the rules, so all that they find because of it counts as new.
      earlier.set(path, outcome?.status === "done" ? outcome.result : undefined);
    }
    return earlier;
  }

  private get starlarkFiles(): string[] {
    return [...this.files.keys()].filter((path) => isStarlarkFileName(basename(path)));
  }
}
