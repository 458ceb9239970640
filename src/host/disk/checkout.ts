/**
 * The part of the disk that a run may read, and what of it is out of sight.
 *
 * A checkout may be a stranger's, so a link or a path in one of its files must not lead larkit to the user's other
 * files. Its root is found once, from where the user stands. What the user names is allowed too.
 */
import { dirname, resolve } from "node:path";
import type { EntryKind } from "../../files/file-tree";
import { remember } from "../../text/remember";
import { isSwitchedOn } from "../environment";
import { Failure } from "../failure";
import { GitRepository } from "../git/repository";
import { Folders, fromHere, liesIn, type Folder } from "./folders";
import { LOST_BYTE, mendCurrentFolder } from "./system";

/** Why larkit does not look at something that is part of the project. */
export type Obstacle = "outside" | "sparse" | "submodule" | "committed-output";

export interface Hidden {
  /** This is the absolute path of the link, folder or file at which the view ends. */
  readonly path: string;
  readonly obstacle: Obstacle;
}

/** What a checkout allows, as plain data that can cross threads. */
export interface Reach {
  readonly start: string;
  readonly allowsOutside: boolean;
  readonly allowed: readonly string[];
}

export const OUTSIDE_ADVICE = "`--allow-outside` or LARKIT_ALLOW_OUTSIDE=1 allows that";

/** Git's own folder holds credentials and hooks, and so counts as outside. */
const GIT_FOLDER = /[\\/]\.git([\\/]|$)/i;

export class Checkout {
  readonly start: Folder;
  readonly root: Folder;
  /** What this run has passed over, by absolute paths. */
  readonly passedOver = new Map<string, Obstacle>();
  private readonly allowsOutside: boolean;
  /** These are the real paths of the root, and of the files and folders that the user named outside it. */
  private readonly allowed: string[];
  /** Bazel made these folders, and their links may lead anywhere. */
  private readonly trusted: string[] = [];
  private readonly repositories = new Map<Folder, GitRepository | null>();
  private readonly missing = new Map<Folder, Hidden | null>();

  constructor(
    { start = ".", allowsOutside = false, allowed = [] }: Partial<Reach> = {},
    readonly folders = new Folders(),
  ) {
    mendCurrentFolder();
    this.start = this.folders.at(resolve(start));
    this.root = rootAround(this.start) ?? this.start;
    this.allowsOutside = allowsOutside || isSwitchedOn("LARKIT_ALLOW_OUTSIDE");
    this.allowed = [this.root.realPath, ...allowed];
  }

  get reach(): Reach {
    return { start: this.start.path, allowsOutside: this.allowsOutside, allowed: this.allowed };
  }

  /** Forgets what a change to some files or folders may have touched. It gives their paths, and their real ones. */
  forget(changed: readonly string[]): string[] {
    const paths = [...new Set(changed.flatMap((path) => [resolve(path), this.folders.realPathOf(path)]))];
    this.folders.forget(paths);
    this.repositories.clear();
    this.missing.clear();
    return paths;
  }

  /** The innermost git repository that a folder lies in. */
  repositoryOf(folder: Folder): GitRepository | null {
    return remember(this.repositories, folder, () => {
      if (folder.isRepositoryRoot) return new GitRepository(folder);
      return folder.parent && this.repositoryOf(folder.parent);
    });
  }

  /** Allows a file or a folder that the user named. */
  allow(path: string): void {
    if (!this.isInside(path)) this.allowed.push(this.folders.realPathOf(path));
  }

  /** Allows a path that the user named to work on. One in another checkout brings that along, for its loads. */
  allowWithSurroundings(path: string): void {
    if (this.isInside(path)) return;
    const absolute = resolve(path);
    const other = liesIn(this.root.path, absolute) ? null : rootAround(this.folders.at(absolute));
    if (other) this.allow(other.path);
    this.allow(path);
  }

  /** Allows a path from the command line in that way, and gives it with any bytes that Node could not pass on. */
  takeArgument(given: string): string {
    const path = given.includes(LOST_BYTE) ? this.folders.withLostBytes(given) : given;
    this.allowWithSurroundings(path);
    return path;
  }

  /** Allows a path that a file names, if that file is the user's own: one outside the checkout that they asked for. */
  allowIfNamedByUser(path: string, file: string): void {
    const real = this.folders.realPathOf(file);
    if (this.allowed.includes(real)) this.allow(path);
  }

  /** Allows all that is reached through a folder which Bazel made. */
  trust(folder: string): void {
    this.trusted.push(folder);
  }

  isInside(path: string): boolean {
    return this.allowsOutside || this.holds(resolve(path), this.folders.realPathOf(path));
  }

  /** Whether a path lies in the checkout, or in a folder that the user named, by its own name or by its real one. */
  contains(path: string): boolean {
    const names = [resolve(path), this.folders.realPathOf(path)];
    return [this.root.path, ...this.allowed].some((root) => names.some((name) => liesIn(root, name)));
  }

  /** Throws a `Failure` for a file that must be read or written, and lies outside. */
  demand(path: string, action: "read" | "write", namedBy?: string): void {
    if (this.isInside(path)) return;
    const origin = namedBy === undefined ? "" : `, which ${fromHere(namedBy)} names`;
    const cause = liesIn(this.root.path, resolve(path)) ? "leads out of" : "lies outside";
    throw new Failure(
      `cannot ${action} ${fromHere(resolve(path))}${origin}: it ${cause} the checkout; ${OUTSIDE_ADVICE}`,
    );
  }

  /**
   * The same for a path that an option names, such as `--baseline`. It may lie anywhere, but a script names it
   * without knowing that the checkout has put a link there.
   */
  demandIfLinked(path: string, action: "read" | "write"): void {
    if (liesIn(this.root.path, resolve(path))) this.demand(path, action);
  }

  /** Takes a settings file that a search upwards has found. One in a folder above the checkout is the user's own. */
  admitSettings(path: string): void {
    if (this.isInside(dirname(path))) this.demand(path, "read");
    else this.allow(path);
  }

  /** Gives back the path of a file that another names. Throws a `Failure` if it may not be read. */
  pathNamedBy(file: string, path: string): string {
    this.allowIfNamedByUser(path, file);
    this.demand(path, "read", file);
    return path;
  }

  /** What keeps a folder's contents out of sight. */
  hiderOfFolder(folder: Folder): Hidden | null {
    if (this.allowsOutside || this.holds(folder.path, folder.realPath)) return this.whyMissing(folder);
    const link = this.outermostLinkTo(folder);
    if (link) return { path: link.path, obstacle: "outside" };
    return folder.parent?.has(folder.name) === false ? null : { path: folder.path, obstacle: "outside" };
  }

  /** What keeps a file out of sight. */
  hiderOfFile(folder: Folder, name: string): Hidden | null {
    const path = folder.child(name);
    if (this.allowsOutside || this.holds(path, folder.realPathOf(name)))
      return this.whyMissing(folder) ?? (this.isLeftOut(folder, name) ? { path, obstacle: "sparse" } : null);
    const link = this.outermostLinkTo(folder);
    return link || folder.has(name) ? { path: link?.path ?? path, obstacle: "outside" } : null;
  }

  hiderOf(path: string): Hidden | null {
    const { folder, name } = this.folders.split(path);
    return folder.entry(name) === "folder"
      ? this.hiderOfFolder(this.folders.at(resolve(path)))
      : this.hiderOfFile(folder, name);
  }

  /** The entries of a folder that git has, and that a sparse checkout may have left off the disk. */
  leftOutOf(folder: Folder): ReadonlyMap<string, EntryKind> | undefined {
    return this.repositoryOf(folder)?.leftOutOf(folder);
  }

  /** Notes that something out of sight was wanted, and tells whether it was. */
  passesOver(hidden: Hidden | null): boolean {
    if (hidden) this.passedOver.set(hidden.path, hidden.obstacle);
    return hidden !== null;
  }

  private holds(path: string, real: string): boolean {
    for (const root of this.allowed) {
      if (!liesIn(root, real) || GIT_FOLDER.test(real.slice(root.length))) continue;
      if (path === real || root !== this.root.realPath || !this.leavesOwnCheckout(path, real)) return true;
    }
    return this.trusted.some((folder) => liesIn(folder, path));
  }

  /** The user may stand above several checkouts, and a link in one of them must not lead to the others. */
  private leavesOwnCheckout(link: string, real: string): boolean {
    const own = rootAround(this.start) ? null : rootAround(this.folders.split(link).folder);
    return own !== null && !liesIn(own.realPath, real);
  }

  /** The link through which a folder outside is reached from inside, if it is. */
  private outermostLinkTo(folder: Folder): Folder | null {
    return folder.nearest(({ parent }) => parent !== null && this.holds(parent.path, parent.realPath));
  }

  private isLeftOut(folder: Folder, name: string): boolean {
    return !folder.has(name) && this.leftOutOf(folder)?.has(name) === true;
  }

  /** Why a folder that git knows is not on disk. */
  private whyMissing(folder: Folder): Hidden | null {
    let hidden = this.missing.get(folder);
    if (hidden !== undefined) return hidden;
    const { parent, name, path } = folder;
    const repository = parent && this.repositoryOf(parent);
    if (!parent || !repository || !folder.isEmpty) hidden = null;
    else if (repository.isEmptySubmodule(folder)) hidden = { path, obstacle: "submodule" };
    else
      hidden =
        this.whyMissing(parent) ?? (this.isLeftOut(parent, name) ? { path, obstacle: "sparse" } : null);
    this.missing.set(folder, hidden);
    return hidden;
  }
}

/**
 * The git repository around a folder, or else the outermost workspace. A workspace that is made of several
 * repositories counts as one checkout.
 */
function rootAround(folder: Folder): Folder | null {
  const repository = folder.nearest((above) => above.isRepositoryRoot);
  const workspace = folder.workspaceRoot();
  if (!workspace || (repository && liesIn(repository.path, workspace.path))) return repository;
  return (workspace.parent && rootAround(workspace.parent)) ?? workspace;
}
