import { existsSync, readdirSync, type Dirent } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { BUCK_MARKER, BUILD_FILE_NAMES, WORKSPACE_MARKERS } from "../bazel/file-kinds";
import type { FilePlace } from "../bazel/labels";

/** No search enters these. */
export const VERSION_CONTROL: readonly string[] = [".git", ".hg", ".svn", ".jj"];

export interface PlaceOnDisk extends FilePlace {
  /** The workspace's absolute path. */
  readonly root: string;
  readonly isBuck: boolean;
}

/** A folder on disk. It is listed at most once, and that listing answers every question about what it holds. */
export class Folder {
  readonly name: string;
  private listing: Map<string, Dirent> | undefined;
  private listingError: unknown;

  constructor(
    /** Absolute. */
    readonly path: string,
    readonly parent: Folder | null,
  ) {
    this.name = basename(path);
  }

  /** Throws the system's error if the folder cannot be listed. */
  entries(): readonly Dirent[] {
    const listing = this.list();
    if (this.listingError !== undefined) throw this.listingError as Error;
    return [...listing.values()];
  }

  entry(name: string): Dirent | undefined {
    return this.list().get(name);
  }

  has(name: string): boolean {
    return this.list().has(name) || (this.listingError !== undefined && existsSync(this.child(name)));
  }

  hasFile(name: string): boolean {
    return this.has(name) && this.entry(name)?.isDirectory() !== true;
  }

  child(name: string): string {
    return this.parent ? this.path + sep + name : join(this.path, name);
  }

  /** The path from here to something in or below this folder, with forward slashes. */
  pathTo(folder: Folder, name: string): string {
    let path = name;
    for (let at: Folder | null = folder; at && at !== this; at = at.parent) path = `${at.name}/${path}`;
    return path;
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
    return this.nearest((folder) => folder.isWorkspaceRoot);
  }

  /** This folder, or the closest one above it, that passes the test. */
  nearest(test: (folder: Folder) => boolean): Folder | null {
    return test(this) ? this : (this.parent?.nearest(test) ?? null);
  }

  private list(): ReadonlyMap<string, Dirent> {
    if (this.listing) return this.listing;
    this.listing = new Map();
    try {
      for (const entry of readdirSync(this.path, { withFileTypes: true }))
        this.listing.set(entry.name, entry);
    } catch (error) {
      this.listingError = error;
    }
    return this.listing;
  }
}

/** Gives one `Folder` object per absolute path. */
export class Folders {
  private readonly known = new Map<string, Folder>();

  at(path: string): Folder {
    let folder = this.known.get(path);
    if (!folder) {
      const parent = dirname(path);
      this.known.set(path, (folder = new Folder(path, parent === path ? null : this.at(parent))));
    }
    return folder;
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
