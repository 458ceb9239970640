import type { FileChange } from "../../refactor/plan/plan";
import { mend } from "../../refactor/refactorings/mend";
import type { Opened } from "../load-workspace";
import { workbenchOf } from "../workbench";

export interface MendOptions {
  readonly allBranches?: boolean | undefined;
  /** Whether visibility may be widened. */
  readonly widens: boolean;
}

export interface Mended {
  readonly changes: readonly FileChange[];
  /** The workspace as it is with the changes. */
  readonly opened: Opened;
  readonly count: number;
}

/** Plans the fixes of what `verify` finds, and writes nothing. */
export function mendTargets(
  opened: Opened,
  patterns: readonly string[],
  { allBranches, widens }: MendOptions,
): Mended {
  const workbench = workbenchOf(opened, opened.workspace);
  const { plan, workspace, count } = mend(
    workbench,
    patterns,
    { folder: opened.folder, allBranches },
    widens,
  );
  return { changes: plan.changes, opened: { ...opened, workspace }, count };
}
