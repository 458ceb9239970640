import type { PlaceOnDisk } from "../../host/disk/folders";
import type { Queue } from "../../host/threads/tasks";

/** Each file in a chain of loads waits on the stack, with its tree. */
const LONGEST_CHAIN = 40;

/** Has a loaded file linted before the one that loads it, so that one parse serves both. */
export class LoadOrder {
  private readonly indexes = new Map<string, number>();
  private depth = 0;

  constructor(private readonly queue: Queue<{ readonly place: PlaceOnDisk | null }>) {
    queue.jobs.forEach(({ place }, index) => {
      if (place?.path.endsWith(".bzl")) this.indexes.set(`${place.root}/${place.path}`, index);
    });
  }

  /** Takes paths from the root of a workspace. Those that are not among the jobs are passed over. */
  lintFirst(root: string, paths: readonly string[]): void {
    if (this.depth >= LONGEST_CHAIN) return;
    this.depth++;
    for (const path of paths) {
      const index = this.indexes.get(`${root}/${path}`);
      if (index !== undefined) this.queue.doNow(index);
    }
    this.depth--;
  }
}
