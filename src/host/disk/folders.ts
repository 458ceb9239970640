import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { BUCK_MARKER, BUILD_FILE_NAMES, WORKSPACE_MARKERS } from "../../bazel/file-kinds";
import type { FilePlace } from "../../bazel/labels";
import { encode } from "../../text/encoding";
import { exists, listFolder, realPath, type Entry } from "./system";

/** No search enters these. */
export const VERSION_CONTROL: readonly string[] = [".git", ".hg", ".svn", ".jj"];

export interface PlaceOnDisk extends FilePlace {
  /** The workspace's absolute path. */
  readonly root: string;
  readonly isBuck: boolean;
}

/** Lists the folder at an absolute path, and throws the system's error where it cannot. */
export type Lister = (path: string) => ReadonlyMap<string, Entry>;

/** A folder on disk. It is listed at most once, and that listing answers every question about what it holds. */
export class Folder {
  private listing: ReadonlyMap<string, Entry> | undefined;
  private real: string | undefined;
  private workspace: Folder | null | undefined;
  private listingError: unknown;

  constructor(
    /** This is absolute. */
    readonly path: string,
    readonly parent: Folder | null,
    private readonly lister: Lister,
    readonly name = basename(path),
  ) {}

  /** Throws the system's error if the folder cannot be listed. */
  entries(): ReadonlyMap<string, Entry> {
    const listing = this.list();
    if (this.listingError !== undefined) throw this.listingError as Error;
    return listing;
  }

  entry(name: string): Entry | undefined {
    return (this.listing ?? this.list()).get(name);
  }

  has(name: string): boolean {
    return (
      (this.listing ?? this.list()).has(name) || (this.listingError !== undefined && exists(this.child(name)))
    );
  }

  hasFile(name: string): boolean {
    return this.has(name) && this.entry(name) !== "folder";
  }

  child(name: string): string {
    return this.parent ? this.path + sep + name : join(this.path, name);
  }

  get realPath(): string {
    return (this.real ??= this.parent?.realPathOf(this.name) ?? this.path);
  }

  /** Where an entry really is. A link to nothing, and an entry that does not exist, count as being here. */
  realPathOf(name: string): string {
    const entry = this.entry(name);
    // A file system may also find an entry by another case of its name, so one that is not listed can be a link.
    if (entry === "link" || (entry === undefined && exists(this.child(name)))) {
      try {
        return realPath(this.child(name));
      } catch {
        // Whoever reads it will say what is wrong with it.
      }
    }
    return this.realPath === this.path ? this.child(name) : join(this.realPath, name);
  }

  /** The path from here to something in or below this folder, with forward slashes. */
  pathTo(folder: Folder, name: string): string {
    let path = name;
    for (let at: Folder | null = folder; at && at !== this; at = at.parent) path = `${at.name}/${path}`;
    return path;
  }

  /** A folder that does not exist is empty too. */
  get isEmpty(): boolean {
    return this.list().size === 0;
  }

  get isPackage(): boolean {
    for (const name of BUILD_FILE_NAMES) if (this.hasFile(name)) return true;
    return false;
  }

  get isRepositoryRoot(): boolean {
    return this.has(".git");
  }

  get isWorkspaceRoot(): boolean {
    return WORKSPACE_MARKERS.some((marker) => this.hasFile(marker)) || this.hasFile(BUCK_MARKER);
  }

  /** The root of the Bazel workspace that this folder is in. */
  workspaceRoot(): Folder | null {
    if (this.workspace === undefined)
      this.workspace = this.isWorkspaceRoot ? this : (this.parent?.workspaceRoot() ?? null);
    return this.workspace;
  }

  /** This folder, or the closest one above it, that passes the test. */
  nearest(test: (folder: Folder) => boolean): Folder | null {
    return test(this) ? this : (this.parent?.nearest(test) ?? null);
  }

  /** Whether this is still the listing that the folder holds. */
  isListedAs(listing: unknown): boolean {
    return this.listing === listing;
  }

  /** Forgets what a change to some paths may have touched. What lies behind a link, or was missing, may be anywhere. */
  forget(paths: readonly string[]): void {
    this.workspace = undefined;
    const isIndirect = this.listingError !== undefined || (this.real ?? this.path) !== this.path;
    if (!isIndirect && !paths.some((path) => liesIn(path, this.path) || liesIn(this.path, path))) return;
    this.listing = undefined;
    this.listingError = undefined;
    this.real = undefined;
  }

  private list(): ReadonlyMap<string, Entry> {
    try {
      this.listing ??= this.lister(this.path);
    } catch (error) {
      this.listing = new Map();
      this.listingError = error;
    }
    return this.listing;
  }
}

/** Gives one `Folder` object per absolute path. */
export class Folders {
  private readonly known = new Map<string, Folder>();

  constructor(private readonly lister: Lister = listFolder) {}

  at(path: string): Folder {
    let folder = this.known.get(path);
    if (!folder) {
      const parent = dirname(path);
      folder = new Folder(path, parent === path ? null : this.at(parent), this.lister);
      this.known.set(path, folder);
    }
    return folder;
  }

  /** The same for a name that a folder lists, which spares a search the work on paths. */
  within(parent: Folder, name: string): Folder {
    const path = parent.child(name);
    let folder = this.known.get(path);
    if (!folder) this.known.set(path, (folder = new Folder(path, parent, this.lister, name)));
    return folder;
  }

  /** Takes the absolute paths of the files and folders that have changed. */
  forget(paths: readonly string[]): void {
    for (const folder of this.known.values()) folder.forget(paths);
  }

  /** The folder and the name of a path, which may be relative and need not exist. */
  split(path: string): { folder: Folder; name: string } {
    const absolute = resolve(path);
    return { folder: this.at(dirname(absolute)), name: basename(absolute) };
  }

  /** Node puts U+FFFD for each byte of an argument that is not UTF-8. This finds the path that was meant. */
  withLostBytes(path: string): string {
    let found = "";
    for (const part of path.split(/(?<=\/)/)) {
      const name = part.replace(/\/$/, "");
      const folder = this.at(resolve(found));
      const names = folder.has(name) || folder.isEmpty ? [] : [...folder.entries().keys()];
      const [meant, other] = names.filter((each) => Buffer.from(encode(each)).toString() === name);
      found += meant === undefined || other !== undefined ? part : meant + part.slice(name.length);
    }
    return found;
  }

  realPathOf(path: string): string {
    const { folder, name } = this.split(path);
    return name === "" ? folder.path : folder.realPathOf(name);
  }
}

/** Where a file lies in its workspace, if it is in one. */
export function placeOf(folder: Folder, name: string): PlaceOnDisk | null {
  const root = folder.workspaceRoot();
  if (!root) return null;
  const owner = folder.nearest((above) => above === root || above.isPackage) ?? root;
  const isBuck = root.hasFile(BUCK_MARKER) && !WORKSPACE_MARKERS.some((marker) => root.hasFile(marker));
  return {
    root: root.path,
    isBuck,
    path: root.pathTo(folder, name),
    package: root.pathTo(owner, "").slice(0, -1),
  };
}

/** A path as messages show it. */
export function fromHere(path: string): string {
  const here = process.cwd();
  return path.startsWith(here + sep) ? path.slice(here.length + 1) : relative(here, path) || ".";
}

/** Whether `path` is `folder`, or lies below it. Both are absolute. */
export function liesIn(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) &&
    (path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep))
  );
}
