import { Source } from "../text/source";
import { splitPath, type EntryKind, type FileTree } from "./file-tree";

/** This gives what a file holds when it is read. It is null if the file is gone. */
export type Change = (() => Source | null) | null;

const EMPTY: FileTree = { read: () => null, list: () => null };

/** A tree with some files added, replaced or removed: another revision, or an edit that is not yet written. */
export class Overlay implements FileTree {
  private readonly listings = new Map<string, Map<string, EntryKind>>();

  constructor(
    private readonly base: FileTree,
    private readonly changes: ReadonlyMap<string, Change>,
  ) {
    for (const [path, change] of changes) if (change === null) this.remove(path);
    for (const [path, change] of changes) if (change !== null) this.add(path, "file");
  }

  read(path: string): Source | null {
    const change = this.changes.get(path);
    return change === undefined ? this.base.read(path) : (change?.() ?? null);
  }

  list(folder: string): ReadonlyMap<string, EntryKind> | null {
    return this.listings.get(folder) ?? this.base.list(folder);
  }

  realPath(path: string): string | undefined {
    return this.changes.has(path) ? undefined : this.base.realPath?.(path);
  }

  isHidden(path: string): boolean {
    return !this.changes.has(path) && this.base.isHidden?.(path) === true;
  }

  private add(path: string, kind: EntryKind): void {
    const [folder, name] = splitPath(path);
    // No folder lists the one above it.
    if (name === "..") return;
    this.listingOf(folder).set(name, kind);
    if (folder !== "") this.add(folder, "folder");
  }

  /** A folder goes with its last file, as in git. */
  private remove(path: string): void {
    const [folder, name] = splitPath(path);
    const listing = this.listingOf(folder);
    listing.delete(name);
    if (listing.size === 0 && folder !== "") this.remove(folder);
  }

  private listingOf(folder: string): Map<string, EntryKind> {
    const listing = this.listings.get(folder) ?? new Map(this.base.list(folder));
    this.listings.set(folder, listing);
    return listing;
  }
}

/** `prefix` goes before each path in messages. */
export function treeOfTexts(texts: Readonly<Record<string, string>>, prefix = ""): FileTree {
  const files = Object.entries(texts).map(
    ([path, text]) => [path, () => new Source(prefix + path, text)] as const,
  );
  return new Overlay(EMPTY, new Map(files));
}
