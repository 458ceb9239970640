import { readdirSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { splitPath, type EntryKind, type FileTree } from "../text/file-system";
import type { Source } from "../text/source";
import { errorCode, ioFailure } from "./failure";
import { fromHere } from "./folders";
import { readSource } from "./read";

/** The files below a folder on disk. Each folder is listed once. Sources have the paths that messages show. */
export class DiskTree implements FileTree {
  private readonly listings = new Map<string, Map<string, EntryKind> | null>();
  /** From each link to where it really leads. */
  private readonly links = new Map<string, string>();

  private readonly sources = new Map<string, Source>();

  constructor(
    readonly root: string,
    /** Whether a file is read only once, so that all who ask see the same text. */
    private readonly remembers = true,
  ) {}

  read(path: string): Source | null {
    const known = this.sources.get(path);
    if (known) return known;
    const [folder, name] = splitPath(path);
    if (this.list(folder === "" && path.startsWith("/") ? "/" : folder)?.get(name) !== "file") return null;
    const { source } = readSource(fromHere(this.absolute(path)));
    if (this.remembers) this.sources.set(path, source);
    return source;
  }

  list(folder: string): ReadonlyMap<string, EntryKind> | null {
    let listing = this.listings.get(folder);
    if (listing === undefined) this.listings.set(folder, (listing = this.scan(folder)));
    return listing;
  }

  realPath(path: string): string | undefined {
    for (let start = path; start !== ""; start = splitPath(start)[0]) {
      const real = this.links.get(start);
      if (real !== undefined)
        return relative(realpathSync.native(this.root), real).replaceAll(sep, "/") + path.slice(start.length);
    }
    return undefined;
  }

  /** The tree's name for a path on disk. It starts with `..` if that lies outside. */
  pathOf(onDisk: string): string {
    return relative(this.root, onDisk).replaceAll(sep, "/");
  }

  private absolute(path: string): string {
    return isAbsolute(path) ? path : join(this.root, path);
  }

  private scan(folder: string): Map<string, EntryKind> | null {
    const listing = new Map<string, EntryKind>();
    try {
      for (const entry of readdirSync(this.absolute(folder), { withFileTypes: true })) {
        const kind = entry.isDirectory()
          ? "folder"
          : entry.isFile()
            ? "file"
            : this.follow(folder, entry.name);
        if (kind) listing.set(entry.name, kind);
      }
      return listing;
    } catch (error) {
      if (
        ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"].includes(
          errorCode(error) ?? "",
        )
      )
        return null;
      throw ioFailure("list", fromHere(this.absolute(folder)), error);
    }
  }

  /** Leaves out devices, links to nothing, links that would loop, and those to Bazel's own output. */
  private follow(folder: string, name: string): EntryKind | undefined {
    const path = folder === "" ? name : `${folder}/${name}`;
    try {
      const stats = statSync(this.absolute(path));
      const real = realpathSync.native(this.absolute(path));
      this.links.set(path, real);
      if (!stats.isDirectory()) return stats.isFile() ? "file" : undefined;
      if (real.includes(`${sep}execroot${sep}`) && !isAbsolute(folder)) return undefined;
      for (
        let above: string | null = folder;
        above !== null;
        above = above === "" ? null : splitPath(above)[0]
      )
        if ((realpathSync.native(this.absolute(above)) + sep).startsWith(join(real, sep))) return undefined;
      return "folder";
    } catch {
      return undefined;
    }
  }
}
