/** Which files load which, found from their text alone. */
import { join } from "node:path";
import type { Checkout } from "../../host/disk/checkout";
import { DiskTree } from "../../host/disk/disk-tree";
import { placeOf } from "../../host/disk/folders";
import { attempt } from "../../host/threads/tasks";
import { WorkspaceOutline } from "../../semantics/workspace-outline";
import { remember } from "../../text/remember";
import { reach, reversed } from "../../workspace/graph/algorithms";
import { declarationsIn } from "../declarations";

/** A load that stands in a comment or a string counts too, which only takes a file more. */
const LOAD = /\bload\s*\((?:\s|#.*\n)*r?(?:"+|'+)([^"'\n]*)/g;

export class LoadGraph {
  private readonly loads = new Map<string, string[]>();
  private readonly workspaces = new Map<string, WorkspaceOutline>();

  constructor(private readonly checkout: Checkout) {}

  /** Gives those of the files that load one which passes the test, directly or through others. All paths are absolute. */
  loadersOf(test: (path: string) => boolean, files: readonly string[]): Set<string> {
    const next = (path: string): string[] => remember(this.loads, path, () => this.loadsOf(path));
    const all = reach(files, next);
    const loaders = reversed(all, next);
    const found = reach([...all].filter(test).flatMap(loaders), loaders);
    return new Set(files.filter((path) => found.has(path)));
  }

  private loadsOf(path: string): string[] {
    const { folder, name } = this.checkout.folders.split(path);
    const place = placeOf(folder, name);
    if (!place) return [];
    const { root, isBuck } = place;
    // The project's own tree would keep every text, and give it as it was before a fix.
    const workspace = remember(
      this.workspaces,
      root,
      () => new WorkspaceOutline(new DiskTree(this.checkout, root, false), { declarationsIn, isBuck }),
    );
    // A file that cannot be read is reported by whoever lints it.
    const outcome = attempt(() => workspace.files.read(place.path));
    const text = outcome.status === "done" ? (outcome.result?.text ?? "") : "";
    return Array.from(text.matchAll(LOAD), ([, label = ""]) => workspace.pathOfLoad(label, place)).flatMap(
      (loaded) => (loaded === undefined ? [] : join(root, loaded)),
    );
  }
}
