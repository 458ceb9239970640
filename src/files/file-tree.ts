import type { Source } from "../text/source";

export type EntryKind = "file" | "folder";

/**
 * The files of one workspace. Paths start at its root, which is the empty path, and use forward slashes. A path may
 * start with `..`, or be absolute, where a workspace names a folder outside itself.
 */
export interface FileTree {
  /** Gives null if there is no such file, and throws if there is one that cannot be read. */
  read(path: string): Source | null;
  /** Gives null if there is no such folder. It follows links. */
  list(folder: string): ReadonlyMap<string, EntryKind> | null;
  /** A tree that keeps a record has this, so that one name does not make work depend on the whole listing. */
  entry?(folder: string, name: string): EntryKind | undefined;
  /** Says where a path really leads, if it goes through a link. */
  realPath?(path: string): string | undefined;
  /**
   * Says whether a path is out of sight, such as behind a link that leaves the checkout, or left out of a sparse one.
   * It reads and lists as nothing, and yet nobody may conclude that it does not exist.
   */
  isHidden?(path: string): boolean;
  /** Tells the tree who names a path, before it is read. `by` is null for the command line. */
  introduce?(path: string, by: Source | null): void;
}

/** What a folder holds under a name. The name `.` is the folder itself. */
export function entryOf(tree: FileTree, folder: string, name: string): EntryKind | undefined {
  if (tree.entry) return tree.entry(folder, name);
  const entries = tree.list(folder);
  return entries && name === "." ? "folder" : entries?.get(name);
}

export function hasFolder(tree: FileTree, path: string): boolean {
  return entryOf(tree, path, ".") === "folder";
}

/** What lies in a hidden folder is taken to be a file, so that nobody reports it as missing. */
export function kindOfEntry(tree: FileTree, path: string): EntryKind | undefined {
  const [folder, name] = splitPath(path);
  if (name === "." || name === "") return "folder";
  return entryOf(tree, folder, name) ?? (tree.isHidden?.(folder) ? "file" : undefined);
}

export function joinPath(folder: string, path: string): string {
  if (folder === "") return path;
  return path === "" ? folder : `${folder}/${path}`;
}

export function splitPath(path: string): [folder: string, name: string] {
  const slash = path.lastIndexOf("/");
  return [path.slice(0, Math.max(0, slash)), path.slice(slash + 1)];
}

/** Whether `path` is `folder`, or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  if (folder === "") return true;
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/");
}

/** Gives `path`, seen from `folder`, without `.` and needless `..`. */
export function resolvePath(folder: string, path: string): string {
  const whole = /^([A-Za-z]:)?[\\/]/.test(path) ? path : joinPath(folder, path);
  const parts: string[] = [];
  for (const part of whole.split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return (/^[\\/]/.test(whole) ? "/" : "") + parts.join("/");
}

export function subtree(tree: FileTree, root: string): FileTree {
  if (root === "") return tree;
  return {
    read: (path) => tree.read(joinPath(root, path)),
    list: (folder) => tree.list(joinPath(root, folder)),
    entry: (folder, name) => entryOf(tree, joinPath(root, folder), name),
    isHidden: (path) => tree.isHidden?.(joinPath(root, path)) === true,
  };
}
