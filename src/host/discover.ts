/** Turns the paths on a command line into the files to work on. */
import { realpathSync, statSync, type Dirent, type Stats } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { isStarlarkFileName } from "../bazel/file-kinds";
import { Failure, ioFailure } from "./failure";
import { Folders, VERSION_CONTROL, type Folder } from "./folders";
import { IgnoreRules } from "./ignore-files";
import { unreadable } from "./read";
import { SettingsLookup } from "./settings/lookup";
import type { Settings } from "./settings/settings";

export interface FoundFile {
  /** As the user would write it. */
  readonly path: string;
  readonly folder: Folder;
  readonly name: string;
  readonly settings: Settings;
}

export interface Discovery {
  /** In the order of the paths given, and by name within a folder. Each file is there once. */
  readonly files: readonly FoundFile[];
  /** How many files were named, but are excluded by the settings. */
  readonly excluded: number;
  readonly failures: readonly Failure[];
}

const EMACS_LOCK = ".#";

export class Finder {
  private readonly folders = new Folders();
  private readonly lookup: SettingsLookup;
  private readonly files = new Map<string, FoundFile>();
  private readonly failures: Failure[] = [];
  private excluded = 0;

  /** With `settingsPath`, that file's settings apply everywhere. */
  constructor(settingsPath: string | undefined) {
    this.lookup = new SettingsLookup(this.folders, settingsPath);
  }

  /**
   * A file that is named is taken whatever it is called and whatever ignore files say. Only `exclude` in the
   * settings holds for it, since hooks name every changed file.
   */
  discover(paths: readonly string[]): Discovery {
    for (const path of paths) {
      if (path === "") throw new Failure("a path is empty; use `.` for the current folder");
      const absolute = resolve(path);
      const entry = this.folders.at(dirname(absolute)).entry(basename(absolute));
      const stats = entry && !entry.isSymbolicLink() && !path.endsWith("/") ? entry : this.stat(path);
      if (!stats) continue;
      if (stats.isDirectory()) {
        const folder = this.folders.at(absolute);
        this.search(folder, path, IgnoreRules.above(folder));
        continue;
      }
      const file = this.locate(path);
      if (file.settings.excludes(file.folder, file.name)) this.excluded++;
      else this.add(file, stats !== entry);
    }
    return { files: [...this.files.values()], excluded: this.excluded, failures: this.failures };
  }

  /** Where a file is, and which settings apply to it. It need not exist. */
  locate(path: string): FoundFile {
    const absolute = resolve(path);
    const folder = this.folders.at(dirname(absolute));
    return { path, folder, name: basename(absolute), settings: this.lookup.settingsIn(folder) };
  }

  private search(folder: Folder, path: string, outer: IgnoreRules): void {
    let entries: readonly Dirent[];
    let rules: IgnoreRules;
    try {
      entries = folder.entries();
      rules = outer.within(folder);
    } catch (error) {
      this.failures.push(ioFailure("search", path, error));
      return;
    }
    const settings = this.lookup.settingsIn(folder);
    const skips = (name: string): boolean => rules.ignores(folder, name) || settings.excludes(folder, name);
    const candidates = entries.filter(
      (entry) => entry.isDirectory() || isStarlarkFileName(entry.name) || settings.claims(folder, entry.name),
    );
    for (const entry of candidates.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const { name } = entry;
      if (entry.isDirectory()) {
        if (VERSION_CONTROL.includes(name) || skips(`${name}/`)) continue;
        this.search(this.folders.at(folder.child(name)), join(path, name), rules);
      } else if (!skips(name) && !name.startsWith(EMACS_LOCK)) {
        // A link to a file is followed, and a link to a folder never is.
        const stats = entry.isSymbolicLink() ? this.stat(join(path, name)) : entry;
        if (!stats?.isFile() || (stats !== entry && this.isOutOfBounds(folder, name))) continue;
        this.add({ path: join(path, name), folder, name, settings }, stats !== entry);
      }
    }
  }

  /** Whether a link that a search met leads to an excluded file, or out of its git repository. */
  private isOutOfBounds(folder: Folder, name: string): boolean {
    const target = this.locate(realPath(folder.child(name)));
    const repository = folder.nearest((above) => above.isRepositoryRoot);
    const leaves = repository !== null && !target.path.startsWith(join(realPath(repository.path), sep));
    return leaves || target.settings.excludes(target.folder, target.name);
  }

  /** A file that is also reached through a link goes by its own name, which decides its kind. */
  private add(file: FoundFile, mayBeLink: boolean): void {
    const identity = mayBeLink ? realPath(file.path) : file.folder.child(file.name);
    if (!mayBeLink || !this.files.has(identity)) this.files.set(identity, file);
  }

  private stat(path: string): Stats | undefined {
    try {
      return statSync(path);
    } catch (error) {
      this.failures.push(unreadable(path, error));
      return undefined;
    }
  }
}

/** A pipe such as `/dev/fd/63` has no real path. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}
