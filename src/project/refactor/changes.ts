/** Writes the changes of a plan, or words them as diffs. */
import { join } from "node:path";
import { unifiedDiff } from "../../host/diff";
import type { DiskTree } from "../../host/disk/disk-tree";
import { fromHere } from "../../host/disk/folders";
import { writeTransaction } from "../../host/disk/transaction";
import type { FileChange } from "../../refactor/plan/plan";

/** Writes all the files, or none. */
export function writePlan(files: DiskTree, changes: readonly FileChange[]): Promise<void> {
  return writeTransaction(files.root, changes, (path) => files.read(path)?.text);
}

/** Gives one diff for each change. */
export function diffsOf(files: DiskTree, changes: readonly FileChange[]): string[] {
  const shown = (path: string | null): string | null =>
    path && fromHere(join(files.root, path)).replaceAll("\\", "/");
  // Once one file of a diff has git's header, `git apply` needs it on all.
  const needsHeaders = changes.some(({ from, to }) => from !== to);
  return changes.map(({ from, to, text }) => {
    const header = needsHeaders ? gitHeader(shown(from), shown(to)) : "";
    const isOnlyMoved = text === null && to !== null;
    if (isOnlyMoved) return header;
    const before = (from && files.read(from)?.text) ?? "";
    return header + hunksOf(shown(from), shown(to), before, text ?? "");
  });
}

/** A path is null on the side where the file does not exist. */
function hunksOf(old: string | null, now: string | null, before: string, after: string): string {
  const diff = unifiedDiff(old ?? now ?? "", before, after);
  const names = `--- ${old ? `a/${old}` : "/dev/null"}\n+++ ${now ? `b/${now}` : "/dev/null"}\n`;
  return old === now ? diff : diff.replace(/^.*\n.*\n/, () => names);
}

function gitHeader(old: string | null, now: string | null): string {
  const head = `diff --git a/${old ?? now ?? ""} b/${now ?? old ?? ""}\n`;
  if (old === null) return `${head}new file mode 100644\n`;
  if (now === null) return `${head}deleted file mode 100644\n`;
  return old === now ? head : `${head}rename from ${old}\nrename to ${now}\n`;
}
