/** Watches a tree of folders. It has one watch for each folder, since Node's recursive one has one for each file on Linux. */
import { watch, type FSWatcher } from "node:fs";
import { join } from "node:path";
import { errorCode } from "../failure";
import { liesIn, VERSION_CONTROL } from "./folders";
import { isLink, kindBehind, listFolder } from "./system";

/** A burst of changes, as from a checkout, is reported once it has paused for this long. */
const QUIET_MS = 50;
const GONE = ["ENOENT", "ENOTDIR", "EACCES", "EPERM"];

export class Watcher {
  private readonly watches = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private hasFailed = false;

  /** The paths are absolute. `onFailure` hears once that changes may be missed, as past the system's limit on watches. */
  constructor(
    root: string,
    private readonly onChanges: (paths: string[]) => void,
    private readonly onFailure: (message: string) => void,
  ) {
    this.enter(root);
  }

  close(): void {
    clearTimeout(this.timer);
    for (const each of this.watches.values()) each.close();
    this.watches.clear();
  }

  private enter(folder: string): void {
    try {
      const watcher = watch(folder, (_, name) => this.note(folder, name ?? ""));
      this.watches.set(
        folder,
        watcher.on("error", () => this.note(folder, "")),
      );
      for (const [name, kind] of listFolder(folder))
        if (kind === "folder" && isWatched(name)) this.enter(join(folder, name));
    } catch (error) {
      if (GONE.includes(errorCode(error) ?? "") || this.hasFailed) return;
      this.hasFailed = true;
      this.onFailure(`cannot watch ${folder}, so some changes will be missed: ${(error as Error).message}`);
    }
  }

  private note(folder: string, name: string): void {
    if (!isWatched(name)) return;
    this.changed.add(join(folder, name));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), QUIET_MS);
  }

  private flush(): void {
    const paths = [...this.changed];
    this.changed.clear();
    for (const path of paths) {
      // A folder may have been replaced by another of the same name.
      for (const [folder, watcher] of this.watches.has(path) ? this.watches : []) {
        if (!liesIn(path, folder)) continue;
        watcher.close();
        this.watches.delete(folder);
      }
      if (kindBehind(path) === "folder" && !isLink(path)) this.enter(path);
    }
    this.onChanges(paths);
  }
}

function isWatched(name: string): boolean {
  return !VERSION_CONTROL.includes(name) && name !== "node_modules";
}
