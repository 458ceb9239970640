import { join, resolve } from "node:path";
import { splitPath, type EntryKind } from "../../files/file-tree";
import { remember } from "../../text/remember";
import { fromHere, type Folder } from "../disk/folders";
import { readSettingsText } from "../disk/read";
import { exists, kindBehind } from "../disk/system";
import { GitIndex } from "./index-file";

type Listings = Map<string, Map<string, EntryKind>>;

/**
 * One work tree of git: a clone, a worktree or a submodule. Its root is known by a `.git`, which is the one name that
 * no commit can bring. This class reads git's files, and runs nothing.
 */
export class GitRepository {
  private indexCache: GitIndex | undefined;
  private gitFolderCache: string | undefined;
  private leftOutCache: Listings | undefined;

  constructor(readonly root: Folder) {}

  get index(): GitIndex {
    if (this.indexCache) return this.indexCache;
    const usesSha256 = /^\s*objectformat\s*=\s*sha256/im.test(textIn(this.commonFolder, "config"));
    this.indexCache = new GitIndex(join(this.gitFolder, "index"), usesSha256 ? 32 : 20);
    return this.indexCache;
  }

  /** The patterns that the user keeps beside the repository, as in a `.gitignore`. */
  get exclusions(): string {
    return textIn(this.commonFolder, "info/exclude");
  }

  /** A folder's name must end in `/`. */
  tracks(folder: Folder, name: string): boolean {
    return this.index.tracks(this.root.pathTo(folder, name));
  }

  /** Whether an entry is a submodule that has not been checked out. */
  isEmptySubmodule(folder: Folder): boolean {
    if (!this.root.has(".gitmodules") || !folder.isEmpty) return false;
    return this.index.submodules.has(this.pathOf(folder));
  }

  /** What a sparse checkout leaves out of a folder. A folder that it leaves out in part is among them. */
  leftOutOf(folder: Folder): ReadonlyMap<string, EntryKind> | undefined {
    this.leftOutCache ??= exists(join(this.gitFolder, "info/sparse-checkout"))
      ? listingsOf(this.index.skipped)
      : new Map();
    return this.leftOutCache.size === 0 ? undefined : this.leftOutCache.get(this.pathOf(folder));
  }

  private pathOf(folder: Folder): string {
    return this.root.pathTo(folder, "").slice(0, -1);
  }

  /** In a worktree and a submodule, `.git` is a file that names this folder. */
  private get gitFolder(): string {
    if (this.gitFolderCache !== undefined) return this.gitFolderCache;
    const named = /^gitdir: (.*)/.exec(textIn(this.root.path, ".git"))?.[1];
    this.gitFolderCache = resolve(this.root.path, named?.trim() ?? ".git");
    return this.gitFolderCache;
  }

  /** All worktrees of a repository share this folder. */
  private get commonFolder(): string {
    return resolve(this.gitFolder, textIn(this.gitFolder, "commondir").trim());
  }
}

function textIn(folder: string, name: string): string {
  const path = join(folder, name);
  return kindBehind(path) === "file" ? readSettingsText(path, fromHere(path)) : "";
}

function listingsOf(paths: readonly string[]): Listings {
  const listings: Listings = new Map();
  const add = (path: string, kind: EntryKind): void => {
    const [folder, name] = splitPath(path);
    if (folder !== "" && !listings.has(folder)) add(folder, "folder");
    remember(listings, folder, () => new Map<string, EntryKind>()).set(name, kind);
  };
  for (const path of paths) {
    if (path.endsWith("/")) add(path.slice(0, -1), "folder");
    else add(path, "file");
  }
  return listings;
}
