/** Turns the paths on a command line into the files to work on. */
import { join, resolve, sep } from "node:path";
import { isStarlarkFileName } from "../bazel/file-kinds";
import { VERSION_CONTROL, type Folder } from "../host/disk/folders";
import { notAFile, unreadable } from "../host/disk/read";
import { kindBehind, stat, type Entry } from "../host/disk/system";
import { Failure, ioFailure } from "../host/failure";
import type { Settings } from "../host/settings/settings";
import { IgnoreRules } from "./ignore-rules";
import type { FoundFile, Project } from "./project";

export interface Discovery {
  /** They are in the order of the paths given, and by name within a folder. Each file is there once. */
  readonly files: readonly FoundFile[];
  /** How many files were named, but are excluded by the settings. */
  readonly excluded: number;
  readonly failures: readonly Failure[];
}

const EMACS_LOCK = ".#";
const BAZELS_LINK = "bazel-";

/**
 * A file that is named is taken whatever it is called and whatever ignore files say. Only `exclude` in the
 * settings holds for it, since hooks name every changed file.
 */
export function discover(project: Project, paths: readonly string[]): Discovery {
  const finder = new Finder(project);
  for (const path of paths) finder.take(path);
  return { files: [...finder.files.values()], excluded: finder.excluded, failures: finder.failures };
}

class Finder {
  /** The keys are real paths. */
  readonly files = new Map<string, FoundFile>();
  readonly failures: Failure[] = [];
  excluded = 0;

  constructor(private readonly project: Project) {}

  take(given: string): void {
    if (given === "") throw new Failure("a path is empty; use `.` for the current folder");
    const { checkout } = this.project;
    const path = checkout.takeArgument(given);
    const { folder, name } = checkout.folders.split(path);
    const entry = folder.entry(name);
    const kind = entry && entry !== "link" && !path.endsWith("/") ? entry : this.follow(path);
    if (!kind) return;
    if (kind === "folder") {
      const start = checkout.folders.at(resolve(path));
      this.search(start, path, () => IgnoreRules.at(checkout, start));
      return;
    }
    const file = this.project.locate(path);
    if (file.settings.excludes(folder, name)) this.excluded++;
    else this.add(file);
  }

  private search(folder: Folder, path: string, rulesHere: () => IgnoreRules, isTidy = false): void {
    const { checkout } = this.project;
    if (checkout.passesOver(checkout.hiderOfFolder(folder))) return;
    let entries: ReadonlyMap<string, Entry>;
    let rules: IgnoreRules;
    try {
      entries = folder.entries();
      rules = rulesHere();
    } catch (error) {
      this.failures.push(ioFailure("search", path, error));
      return;
    }
    const settings = this.project.settings.settingsIn(folder);
    const leftOut = checkout.leftOutOf(folder);
    if (leftOut) entries = new Map([...leftOut, ...entries]);
    // The paths of a search are tidy already, and `join` would take longer than the listing.
    const prefix = isTidy ? path + sep : join(path, "_").slice(0, -1);
    for (const name of candidatesAmong(entries, folder, settings)) {
      const entry = entries.get(name);
      const spelled = entry === "folder" ? `${name}/` : name;
      if (rules.ignores(folder, spelled) || settings.excludes(folder, spelled)) continue;
      if (entry === "folder") {
        const inner = checkout.folders.within(folder, name);
        this.search(inner, prefix + name, () => rules.within(inner), true);
      } else {
        this.meet({ path: prefix + name, folder, name, settings });
      }
    }
  }

  /** A search follows a link to a file, and never one to a folder. */
  private meet(file: FoundFile): void {
    const { checkout } = this.project;
    const { path, folder, name } = file;
    const entry = folder.entry(name);
    if (entry === "file") return this.add(file);
    const kind = entry === "link" ? kindBehind(path) : entry;
    // Bazel's own link dangles once its output is deleted.
    if (kind === "folder" || (entry === "link" && !kind && name.startsWith(BAZELS_LINK))) return;
    if (checkout.passesOver(checkout.hiderOfFile(folder, name))) return;
    if (kind === "special") this.failures.push(notAFile(path));
    if (kind === "special" || !this.follow(path)) return;
    const target = this.project.locate(folder.realPathOf(name));
    if (!target.settings.excludes(target.folder, target.name)) this.add(file);
  }

  /** A file that is also reached through a link goes by its own name, which decides its kind. */
  private add(file: FoundFile): void {
    const identity = file.folder.realPathOf(file.name);
    if (file.folder.entry(file.name) !== "link" || !this.files.has(identity)) this.files.set(identity, file);
  }

  /** Gives undefined after noting why the path leads to nothing. */
  private follow(path: string): "file" | "folder" | undefined {
    try {
      return stat(path).isDirectory() ? "folder" : "file";
    } catch (error) {
      this.failures.push(unreadable(path, error));
      return undefined;
    }
  }
}

/** The sorted names of the subfolders and of the Starlark files. */
function candidatesAmong(entries: ReadonlyMap<string, Entry>, folder: Folder, settings: Settings): string[] {
  const names: string[] = [];
  const { claimsAny } = settings;
  entries.forEach((entry, name) => {
    const isWanted =
      entry === "folder"
        ? !VERSION_CONTROL.includes(name)
        : (isStarlarkFileName(name) || (claimsAny && settings.claims(folder, name))) &&
          !name.startsWith(EMACS_LOCK);
    if (isWanted) names.push(name);
  });
  return names.sort();
}
