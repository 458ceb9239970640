import { isAbsolute, relative, resolve, sep } from "node:path";
import { isWithin, splitPath, type EntryKind, type FileTree } from "../../files/file-tree";
import { remember } from "../../text/remember";
import type { Source } from "../../text/source";
import { errorCode, ioFailure } from "../failure";
import type { Checkout, Hidden } from "./checkout";
import type { DiskMemory } from "./disk-memory";
import { fromHere, liesIn, type Folder } from "./folders";
import { notAFile, readSource } from "./read";
import { kindBehind, type Entry } from "./system";

type Listing = ReadonlyMap<string, EntryKind>;

interface Listed {
  readonly path: string;
  readonly folder: Folder;
  readonly hider: Hidden | null;
  readonly entries: Listing | null;
}

/** These errors say that there is no such folder. */
const NO_FOLDER = ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"];

/** No listing has this, so a glob never meets it, and a refactoring never moves it. */
const GIT_FOLDER = ".git";

/** Such a path is relative, and has nothing to resolve, which would take as long as a look at the disk. */
const IS_PLAIN = /^[^/.][^/]*(\/[^/.][^/]*)*$/;

/** The files below a folder on disk, as far as the checkout allows. Sources have the paths that messages show. */
export class DiskTree implements FileTree {
  private readonly listings = new Map<string, Listed>();
  private last: Listed | undefined;
  private readonly hiders = new Map<string, Hidden | null>();
  private readonly sources = new Map<string, Source>();
  /** These are the paths of the sources that were read through a link. */
  private readonly linked = new Set<string>();

  constructor(
    readonly checkout: Checkout,
    readonly root: string,
    /** Whether a file is read only once, so that all who ask see the same text. */
    private readonly remembers = true,
    private readonly memory?: DiskMemory,
  ) {}

  read(path: string): Source | null {
    const known = this.sources.get(path);
    if (known) return known;
    const [folder, name] = this.locate(path);
    if (!this.isReadable(folder, name)) return null;
    const file = folder.child(name);
    const source = this.memory?.read(file) ?? readSource(fromHere(file)).source;
    if (!this.remembers) return source;
    this.sources.set(path, source);
    if (folder.entry(name) === "link" || folder.realPath !== folder.path) this.linked.add(path);
    return source;
  }

  /** Whether `read` would find a file. */
  hasText(path: string): boolean {
    return this.isReadable(...this.locate(path));
  }

  list(path: string): Listing | null {
    // Questions about one folder come in runs, and a path that was just put together is slow to look up.
    let listing = path === this.last?.path ? this.last : this.listings.get(path);
    if (!listing) {
      const folder = this.folderAt(path);
      this.admitNeighbour(folder);
      const hider = this.checkout.hiderOfFolder(folder);
      listing = { path, folder, hider, entries: hider ? null : this.scan(folder) };
      this.listings.set(path, listing);
    }
    this.last = listing;
    this.checkout.passesOver(listing.hider);
    return listing.entries;
  }

  /** Takes the paths that `Checkout.forget` gave, and forgets what they may have touched. */
  forget(changed: readonly string[]): void {
    const paths = changed.map((path) => this.pathOf(path));
    const isTouched = (path: string): boolean =>
      this.linked.has(path) ||
      isAbsolute(path) ||
      path.startsWith("..") ||
      paths.some((each) => each.startsWith("..") || isWithin(each, path));
    for (const path of this.sources.keys()) if (isTouched(path)) this.sources.delete(path);
    // A listing that is not the folder's own was made from its links, which may now lead to something else.
    for (const [path, { folder, entries }] of this.listings)
      if (!folder.isListedAs(entries)) this.listings.delete(path);
    this.last = undefined;
    this.linked.clear();
    this.hiders.clear();
  }

  realPath(path: string): string | undefined {
    const [folder, name] = this.locate(path);
    const real = relative(this.folderAt("").realPath, folder.realPathOf(name)).replaceAll(sep, "/");
    return real === this.pathOf(folder.child(name)) ? undefined : real;
  }

  isHidden(path: string): boolean {
    return this.checkout.passesOver(
      remember(this.hiders, path, () => this.checkout.hiderOf(this.absolute(path))),
    );
  }

  /** The link, folder or file at which the view of a hidden path ends. */
  hiderOf(path: string): string | undefined {
    const hidden = this.checkout.hiderOf(this.absolute(path));
    return hidden ? this.pathOf(hidden.path) : undefined;
  }

  introduce(path: string, by: Source | null): void {
    if (by) this.checkout.allowIfNamedByUser(this.absolute(path), by.path);
    else this.checkout.allow(this.absolute(path));
  }

  /** The tree's name for a path on disk. It starts with `..` if that lies outside. */
  pathOf(onDisk: string): string {
    return relative(this.root, onDisk).replaceAll(sep, "/");
  }

  private isReadable(folder: Folder, name: string): boolean {
    if (this.checkout.passesOver(this.checkout.hiderOfFile(folder, name))) return false;
    const entry = folder.entry(name);
    const kind = entry === "link" ? kindBehind(folder.child(name)) : entry;
    if (kind === "special") throw notAFile(fromHere(folder.child(name)));
    return kind === "file";
  }

  private absolute(path: string): string {
    return sep === "/" && this.root !== sep && IS_PLAIN.test(path)
      ? this.root + sep + path
      : resolve(this.root, path);
  }

  private folderAt(path: string): Folder {
    return this.listings.get(path)?.folder ?? this.checkout.folders.at(this.absolute(path));
  }

  private locate(path: string): [Folder, string] {
    const [parent, name] = splitPath(path);
    if (name !== "" && name !== "." && name !== "..")
      return [this.folderAt(parent === "" && path.startsWith("/") ? "/" : parent), name];
    const folder = this.folderAt(path);
    return [folder.parent ?? folder, folder.name];
  }

  private scan(folder: Folder): Listing | null {
    const { checkout } = this;
    let entries: ReadonlyMap<string, Entry>;
    try {
      entries = folder.entries();
    } catch (error) {
      if (NO_FOLDER.includes(errorCode(error) ?? "")) return null;
      throw ioFailure("list", fromHere(folder.path), error);
    }
    const leftOut = checkout.leftOutOf(folder);
    if (!leftOut && !entries.has(GIT_FOLDER) && isPlain(entries)) return entries;
    const listing = new Map(leftOut);
    for (const [name, entry] of entries) {
      if (name === GIT_FOLDER) continue;
      const kind = entry === "link" ? this.follow(folder, name) : entry;
      if (kind === "file" || kind === "folder") listing.set(name, kind);
    }
    return listing;
  }

  /** Where no git repository says where the checkout ends, a local path may name a Bazel repository beside it. */
  private admitNeighbour(folder: Folder): void {
    const { checkout } = this;
    if (liesIn(checkout.root.path, folder.path) || checkout.repositoryOf(checkout.root)) return;
    if (folder.isWorkspaceRoot || folder.isPackage) checkout.allow(folder.path);
  }

  /** Leaves out links to nothing, links that would loop, and those to Bazel's own output. */
  private follow(folder: Folder, name: string): Entry | undefined {
    const kind = kindBehind(folder.child(name));
    if (kind !== "folder") return kind;
    const real = folder.realPathOf(name);
    if (real.includes(`${sep}execroot${sep}`) && liesIn(this.root, folder.path)) return undefined;
    const loops = folder.nearest((above) => liesIn(real, above.realPath)) !== null;
    return loops && this.checkout.isInside(folder.child(name)) ? undefined : "folder";
  }
}

function isPlain(entries: ReadonlyMap<string, Entry>): entries is Listing {
  for (const entry of entries.values()) if (entry !== "file" && entry !== "folder") return false;
  return true;
}
