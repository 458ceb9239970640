/** Which folders of a repository are packages, and what files each has. */
import { BUILD_FILE_NAMES } from "../../bazel/file-kinds";
import type { Segment } from "../../bazel/globs";
import type { IgnoredFolders } from "../../bazel/ignored-folders";
import {
  entryOf,
  hasFolder,
  joinPath,
  kindOfEntry,
  type EntryKind,
  type FileTree,
} from "../../files/file-tree";
import type { Label } from "../graph/labels";
import { Globber, type GlobMeter } from "./globber";

const NO_LINKS = "DONT_FOLLOW_SYMLINKS_WHEN_TRAVERSING_THIS_DIRECTORY_VIA_A_RECURSIVE_TARGET_PATTERN";

/** Listing a folder costs as much as comparing this many names. Links can make few folders look like billions. */
const COSTS = { folder: 100, linkedFolder: 5000 };
/** Asking whether a path goes through a link is slow, so one folder in this many stands for the others. */
const LINK_SAMPLE = 64;

export interface Exclusions {
  readonly ignored: IgnoredFolders;
  /** The folders whose BUILD file does not count. */
  readonly deleted: readonly string[];
}

export class Layout {
  private readonly ignored: IgnoredFolders;
  private readonly deleted: ReadonlySet<string>;
  private readonly parsedGlobs = new Map<string, readonly Segment[]>();
  private listings = 0;

  constructor(
    readonly files: FileTree,
    { ignored, deleted }: Exclusions,
    private readonly meter?: GlobMeter,
  ) {
    this.ignored = ignored;
    this.deleted = new Set(deleted);
  }

  /** Gives undefined if the folder is no package. */
  buildFileIn(folder: string): string | undefined {
    for (const name of BUILD_FILE_NAMES)
      if (entryOf(this.files, folder, name) === "file")
        return this.deleted.has(folder) || this.isIgnored(folder) ? undefined : name;
    return undefined;
  }

  /** Why the folder is no package, as a clause. */
  whyNoPackage(folder: string): string {
    if (this.isIgnored(folder)) return "its folder is ignored";
    if (this.deleted.has(folder)) return "it is among the `--deleted_packages`";
    return hasFolder(this.files, folder) ? "its folder has no BUILD file" : "it has no folder";
  }

  kindOf(label: Label): EntryKind | undefined {
    return kindOfEntry(this.files, label.path.replace(/\/\.$/, ""));
  }

  /** The file's true label, if its path leads into another package. */
  subpackageOf({ package: home, name }: Label): Label | undefined {
    for (let slash = name.lastIndexOf("/"); slash > 0; slash = name.lastIndexOf("/", slash - 1)) {
      const folder = joinPath(home.path, name.slice(0, slash));
      if (this.buildFileIn(folder)) return home.repository.package(folder).label(name.slice(slash + 1));
    }
    return undefined;
  }

  /** The packages in or below a folder. */
  packagesBelow(start: string): string[] {
    const found: string[] = [];
    const waiting = [start];
    for (let folder = waiting.pop(); folder !== undefined; folder = waiting.pop()) {
      if (this.isIgnored(folder)) continue;
      if (this.buildFileIn(folder)) found.push(folder);
      const entries = this.list(folder, this.meter);
      for (const [name, kind] of entries ?? []) {
        if (kind !== "folder") continue;
        const inner = joinPath(folder, name);
        if (!entries?.has(NO_LINKS) || this.files.realPath?.(inner) === undefined) waiting.push(inner);
      }
    }
    return found.sort();
  }

  /** All files in or below the folder, but for those in ignored folders and behind links to folders. */
  filesBelow(folder: string): string[] {
    const found: string[] = [];
    const waiting = [folder];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      for (const [name, kind] of this.isIgnored(next) ? [] : (this.files.list(next) ?? [])) {
        const path = joinPath(next, name);
        if (kind === "file") found.push(path);
        else if (this.files.realPath?.(path) === undefined) waiting.push(path);
      }
    }
    return found;
  }

  /** Makes the globber of the package in the folder `home`. It holds what it has seen, so keep it no longer than that package's run. */
  globber(home: string, meter: GlobMeter, onHidden: (folder: string) => void): Globber {
    return new Globber(
      (path) => {
        const folder = joinPath(home, path);
        if (this.isIgnored(folder)) return "ignored";
        const entries = this.list(folder, meter);
        if (!entries && this.files.isHidden?.(folder)) onHidden(folder);
        return path !== "" && this.buildFileIn(folder) ? "package" : (entries ?? new Map());
      },
      meter,
      this.parsedGlobs,
    );
  }

  private list(folder: string, meter: GlobMeter | undefined): ReadonlyMap<string, EntryKind> | null {
    const entries = this.files.list(folder);
    if (!meter) return entries;
    const isLinked = ++this.listings % LINK_SAMPLE === 0 && this.files.realPath?.(folder) !== undefined;
    meter.spendOnGlobs(
      COSTS.folder + (entries?.size ?? 0) + (isLinked ? LINK_SAMPLE * COSTS.linkedFolder : 0),
    );
    return entries;
  }

  isIgnored(folder: string): boolean {
    const { patternCount } = this.ignored;
    if (patternCount > 0) this.meter?.spendOnGlobs(patternCount * folder.split("/").length);
    return this.ignored.has(folder);
  }
}
