/** Shows or writes the changes of a plan, and tells why one is refused. */
import { join } from "node:path";
import { unifiedDiff } from "../host/diff";
import type { DiskTree } from "../host/disk/disk-tree";
import { fromHere } from "../host/disk/folders";
import { writeTransaction } from "../host/disk/transaction";
import type { FileChange } from "../refactor/plan/plan";
import { Refusal } from "../refactor/plan/refusal";
import { Status } from "./command";
import { renderDiff } from "./reporters/diff";
import { renderDiagnostic } from "./reporters/text";
import type { Terminal } from "./terminal";

export async function applyChanges(
  files: DiskTree,
  changes: readonly FileChange[],
  previews: boolean | undefined,
  { out }: Terminal,
): Promise<void> {
  const textOf = (path: string): string | undefined => files.read(path)?.text;
  if (!previews) return writeTransaction(files.root, changes, textOf);
  const shown = (path: string): string => fromHere(join(files.root, path)).replaceAll("\\", "/");
  // Once one file of a diff has git's header, `git apply` needs it on all.
  const needsHeaders = changes.some(({ from, to }) => from !== to);
  for (const { from, to, text } of changes) {
    const [old, now] = [from && shown(from), to && shown(to)];
    const isOnlyMoved = text === null && to !== null;
    const hunks = isOnlyMoved ? "" : hunksOf(old, now, (from && textOf(from)) ?? "", text ?? "");
    out.write(renderDiff((needsHeaders ? gitHeader(old, now) : "") + hunks, out));
  }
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

export async function reportingRefusals(terminal: Terminal, work: () => Promise<Status>): Promise<Status> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    for (const diagnostic of error.diagnostics)
      terminal.err.write(`${renderDiagnostic(diagnostic, terminal.err)}\n`);
    terminal.error(`${error.message}; nothing was written`.replace("?; nothing", "? Nothing"));
    return Status.Found;
  }
}
