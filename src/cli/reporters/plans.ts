/** Shows or writes the changes of a plan, and tells why one is refused. */
import type { DiskTree } from "../../host/disk/disk-tree";
import { diffsOf, writePlan } from "../../project/refactor/changes";
import type { FileChange } from "../../refactor/plan/plan";
import { Refusal } from "../../refactor/plan/refusal";
import { Status } from "../command";
import type { Terminal } from "../terminal";
import { renderDiff } from "./diff";
import { renderDiagnostic } from "./text";

export async function applyChanges(
  files: DiskTree,
  changes: readonly FileChange[],
  previews: boolean | undefined,
  { out }: Terminal,
): Promise<void> {
  if (!previews) return writePlan(files, changes);
  for (const diff of diffsOf(files, changes)) out.write(renderDiff(diff, out));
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
