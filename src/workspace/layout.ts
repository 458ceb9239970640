/** Which folders of a repository are packages, and what files each has. */
import { BUILD_FILE_NAMES } from "../bazel/file-kinds";
import { matchesPath, matchesSegment } from "../bazel/globs";
import type { Thread } from "../starlark/thread";
import {
  isWithin,
  joinPath,
  kindOfEntry,
  resolvePath,
  type EntryKind,
  type FileTree,
} from "../text/file-system";
import type { Label } from "./labels";
import { readPlainText } from "./plain-text";

const NO_LINKS = "DONT_FOLLOW_SYMLINKS_WHEN_TRAVERSING_THIS_DIRECTORY_VIA_A_RECURSIVE_TARGET_PATTERN";

export interface Exclusions {
  /** Patterns of folders that are no part of the repository. */
  readonly ignored: readonly string[];
  /** Folders whose BUILD file does not count. */
  readonly deleted: readonly string[];
}

export class Layout {
  private readonly ignoredPaths: readonly string[];
  private readonly ignoredPatterns: readonly string[];
  private readonly deleted: ReadonlySet<string>;

  constructor(
    readonly files: FileTree,
    { ignored, deleted }: Exclusions,
  ) {
    const lines = readPlainText(files, ".bazelignore")
      .split(/[\r\n]+/)
      .map((line) => line.trim());
    const literal = lines
      .filter((line) => line !== "" && !line.startsWith("#"))
      .map((line) => resolvePath("", line));
    this.ignoredPaths = [...literal, ...ignored.filter((each) => !each.includes("*"))].filter(Boolean);
    this.ignoredPatterns = ignored.filter((each) => each.includes("*")).map((pattern) => `${pattern}/**`);
    this.deleted = new Set(deleted);
  }

  /** Undefined if the folder is no package. */
  buildFileIn(folder: string): string | undefined {
    const entries = this.files.list(folder);
    for (const name of BUILD_FILE_NAMES)
      if (entries?.get(name) === "file")
        return this.deleted.has(folder) || this.isIgnored(folder) ? undefined : name;
    return undefined;
  }

  /** Why the folder is no package, as a clause. */
  whyNoPackage(folder: string): string {
    if (this.isIgnored(folder)) return "its folder is ignored";
    if (this.deleted.has(folder)) return "it is among the `--deleted_packages`";
    return this.files.list(folder) ? "its folder has no BUILD file" : "it has no folder";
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

  /** In or below the folder. */
  packagesBelow(folder: string): string[] {
    const found: string[] = [];
    const waiting = [folder];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const at = next;
      if (this.isIgnored(at)) continue;
      if (this.buildFileIn(at)) found.push(at);
      const entries = this.files.list(at);
      for (const [name, kind] of entries ?? [])
        if (
          kind === "folder" &&
          name !== ".git" &&
          !(entries?.has(NO_LINKS) && this.files.realPath?.(joinPath(at, name)) !== undefined)
        )
          waiting.push(joinPath(at, name));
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
        else if (name !== ".git" && this.files.realPath?.(path) === undefined) waiting.push(path);
      }
    }
    return found;
  }

  /** The paths in a package that match, from its folder. A match never leads into another package. */
  glob(
    home: string,
    pattern: string,
    wanted: "files" | "all" | "packages",
    thread: Pick<Thread, "spend">,
  ): string[] {
    const segments = pattern.split("/");
    const found: string[] = [];
    const seen = new Set<string>();
    const visit = (path: string, kind: EntryKind, at: number): void => {
      const folder = joinPath(home, path);
      const segment = segments[at];
      if (kind === "folder") {
        if (seen.size === seen.add(`${at}/${path}`).size || this.isIgnored(folder)) return;
        if (path !== "" && this.buildFileIn(folder)) {
          if (wanted === "packages" && segments.slice(at).every((each) => each === "**")) found.push(path);
          return;
        }
      }
      if (segment === undefined) {
        if (path !== "" && (wanted === "all" || (wanted === "files" && kind === "file"))) found.push(path);
        return;
      }
      if (segment === "**") visit(path, kind, at + 1);
      const entries = kind === "folder" ? this.files.list(folder) : null;
      thread.spend(2 * (entries?.size ?? 0));
      for (const [name, inner] of entries ?? [])
        if (matchesSegment(segment, name)) visit(joinPath(path, name), inner, segment === "**" ? at : at + 1);
    };
    visit("", "folder", 0);
    return found;
  }

  private isIgnored(folder: string): boolean {
    return (
      this.ignoredPaths.some((path) => isWithin(path, folder)) ||
      this.ignoredPatterns.some((pattern) => matchesPath(pattern, folder))
    );
  }
}
