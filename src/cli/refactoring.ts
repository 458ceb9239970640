/** Shows or writes the changes of a plan, and tells why one is refused. */
import { join } from "node:path";
import { unifiedDiff } from "../host/diff";
import type { DiskTree } from "../host/disk-tree";
import { fromHere } from "../host/folders";
import { writeTransaction } from "../host/transaction";
import type { FileChange } from "../refactor/plan";
import { Refusal } from "../refactor/refusal";
import { Status } from "./command";
import { renderDiff } from "./reporters/diff";
import { renderDiagnostic } from "./reporters/text";
import { printable, type Terminal } from "./terminal";

export async function applyChanges(
  files: DiskTree,
  changes: readonly FileChange[],
  previews: boolean | undefined,
  { out }: Terminal,
): Promise<void> {
  const textOf = (path: string): string | undefined => files.read(path)?.text;
  if (!previews) return writeTransaction(files.root, changes, textOf);
  for (const { from, to, text } of changes) {
    const [old, now] = [from, to].map((path) =>
      path === null ? null : fromHere(join(files.root, path)).replaceAll("\\", "/"),
    );
    const lead =
      from === to
        ? ""
        : `diff --git a/${old ?? now ?? ""} b/${now ?? old ?? ""}\n${!old ? "new file mode 100644" : !now ? "deleted file mode 100644" : `rename from ${old}\nrename to ${now}`}\n`;
    const hunks =
      text === null && to !== null
        ? ""
        : unifiedDiff(old ?? now ?? "", from === null ? "" : (textOf(from) ?? ""), text ?? "");
    const named =
      from === to
        ? hunks
        : hunks.replace(
            /^.*\n.*\n/,
            () => `--- ${old ? `a/${old}` : "/dev/null"}\n+++ ${now ? `b/${now}` : "/dev/null"}\n`,
          );
    out.write(
      renderDiff(
        (from === to && changes.some((each) => each.from !== each.to)
          ? `diff --git a/${old ?? ""} b/${old ?? ""}\n`
          : lead) + named,
        out,
      ),
    );
  }
}

export function writeNotes(notes: Iterable<string>, { err }: Terminal): void {
  for (const note of notes) err.write(`${err.paint("cyan", "note")}: ${printable(note)}\n`);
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
