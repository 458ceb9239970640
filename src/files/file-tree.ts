import type { Source } from "../text/source";

/** The files of one workspace. Paths start at its root, and use forward slashes. */
export interface FileSystem {
  /** Null if there is no such file, or it cannot be read. */
  read(path: string): Source | null;
}

export type EntryKind = "file" | "folder";

/**
 * Files that can also be listed. The root is the empty path. A path may start with `..`, or be absolute, where a
 * workspace names a folder outside itself.
 */
export interface FileTree extends FileSystem {
  /** Null if there is no such file. One that cannot be read is an exception. */
  read(path: string): Source | null;
  /** Null if there is no such folder. Links are followed. */
  list(folder: string): ReadonlyMap<string, EntryKind> | null;
  /** Where a path that has been listed really leads, if it goes through a link. */
  realPath?(path: string): string | undefined;
  /**
   * Whether a path is out of sight, such as behind a link that leaves the checkout, or left out of a sparse one. It
   * reads and lists as nothing, and yet nobody may conclude that it does not exist.
   */
  isHidden?(path: string): boolean;
  /** Tells the tree who names a path, before it is read. `by` is null for the command line. */
  introduce?(path: string, by: Source | null): void;
}

export function joinPath(folder: string, path: string): string {
  return folder === "" ? path : path === "" ? folder : `${folder}/${path}`;
}

export function splitPath(path: string): [folder: string, name: string] {
  const slash = path.lastIndexOf("/");
  return [path.slice(0, Math.max(0, slash)), path.slice(slash + 1)];
}

/** What lies in a hidden folder is taken to be a file, so that nobody reports it as missing. */
export function kindOfEntry(tree: FileTree, path: string): EntryKind | undefined {
  const [folder, name] = splitPath(path);
  if (name === "." || name === "") return "folder";
  const entries = tree.list(folder);
  return entries ? entries.get(name) : tree.isHidden?.(path) ? "file" : undefined;
}

/** Whether `path` is `folder`, or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  return (
    folder === "" ||
    (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/"))
  );
}

/** `path`, seen from `folder`, without `.` and needless `..`. */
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
    isHidden: (path) => tree.isHidden?.(joinPath(root, path)) === true,
  };
}
