import { isStarlarkFileName } from "../../bazel/file-kinds";
import type { Checkout, Hidden } from "../../host/disk/checkout";
import { liesIn } from "../../host/disk/folders";
import { kindBehind } from "../../host/disk/system";
import { parseLabel } from "../../refactor/plan/calls";
import type { FileChange } from "../../refactor/plan/plan";
import { refuse } from "../../refactor/plan/refusal";
import type { Unused } from "../../refactor/refactorings/unused";
import { mentionsLeft, rewriteMentions } from "../../refactor/references/mentions-left";
import type { Workbench } from "../../refactor/workbench";
import { plural } from "../../text/spelling";
import type { Listener } from "../listener";
import type { Opened } from "../load-workspace";
import { workbenchOf } from "../workbench";
import { withBaselines } from "./baseline-search";
import type { Refactoring, RefactoringOptions } from "./refactorings";

export interface RefactorRequest extends RefactoringOptions {
  readonly refactoring: Refactoring;
  readonly operands: readonly string[];
  /** Whether a change is refused if some part of it is not proved. */
  readonly isStrict?: boolean | undefined;
  /** Whether a removal is made although it is not proved. */
  readonly isForced?: boolean | undefined;
  /** Whether the whole labels among the mentions that are left are rewritten too. */
  readonly rewritesMentions?: boolean | undefined;
  /** The baselines to update that a search would not find. */
  readonly baselines?: readonly string[] | undefined;
}

export interface Refactored {
  readonly changes: readonly FileChange[];
  readonly provedPackages: number;
  readonly unprovedFiles: number;
}

/** Plans and proves a refactoring, and writes nothing. Throws a `Refusal` if it cannot be done safely. */
export function planRefactoring(
  opened: Opened,
  request: RefactorRequest,
  listener: Listener,
): Refactored | { readonly unused: Unused } {
  const { project, files } = opened;
  const workbench = workbenchOf(opened, opened.workspace);
  const pathOf = (file: string): string => pathInWorkspace(file, opened, workbench);
  const result = request.refactoring.run({ workbench, options: request, pathOf }, ...request.operands);
  if ("unused" in result) return result;

  const hidden = [...project.checkout.passedOver].filter(([path]) => liesIn(files.root, path));
  if (hidden.some(([path, obstacle]) => mayHoldReferences(project.checkout, { path, obstacle })))
    refuse("a part of the workspace is out of sight, and may refer to what would change");
  const { plan, unproved, provedPackages, oldNames } = result;
  if (request.rewritesMentions && oldNames?.renaming) rewriteMentions(plan, oldNames.renaming, true);
  for (const note of plan.notes) listener.onNote(note);
  for (const path of unproved)
    listener.onNote(`not proved, since no package that could be evaluated in full covers it: ${path}`);
  if (request.isStrict && unproved.length > 0) refuse("some of the change is not proved");
  if (result.removes && unproved.length > 0 && !request.isForced)
    refuse("the removal is not proved; read it with `--diff`, and make it with `--force`");

  const { changes, baselines } = withBaselines(files, plan.changes, request.baselines ?? []);
  const left = oldNames ? mentionsLeft(plan, oldNames).filter(({ path }) => !baselines.includes(path)) : [];
  for (const { path, line, column, written } of left)
    listener.onNote(`${path}:${line}:${column} still mentions \`${written}\``);
  const exact = left.filter(({ isExact }) => isExact).length;
  if (exact > 0) listener.onNote(`\`--mentions\` rewrites the ${plural(exact, "whole label")} among those`);
  for (const path of baselines)
    listener.onNote(`the accepted findings of the baseline ${path} follow this change`);
  return { changes, provedPackages, unprovedFiles: unproved.length };
}

/** A link to a folder that git does not track, such as Nix's `result`, is no part of the project. */
function mayHoldReferences(checkout: Checkout, { path, obstacle }: Hidden): boolean {
  if (obstacle !== "outside") return obstacle !== "committed-output";
  const { folder, name } = checkout.folders.split(path);
  if (kindBehind(path) !== "folder") return isStarlarkFileName(name);
  return checkout.repositoryOf(folder)?.tracks(folder, name) ?? true;
}

/** Takes a path or a label. A package's folder stands for its BUILD file. */
function pathInWorkspace(file: string, { files }: Opened, workbench: Workbench): string {
  const path = /^(\/\/|:|@)/.test(file) ? parseLabel(workbench, file).path : files.pathOf(file);
  if (path.startsWith("..")) refuse(`${file} lies outside the workspace`);
  const buildFile = workbench.layout.buildFileIn(path);
  if (!buildFile) return path;
  return path === "" ? buildFile : `${path}/${buildFile}`;
}
