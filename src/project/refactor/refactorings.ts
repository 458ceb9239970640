/** The refactorings that are proved on the workspace, as rows of a table. */
import { parseTargetPattern } from "../../bazel/target-patterns";
import { parseLabel } from "../../refactor/plan/calls";
import { refuse } from "../../refactor/plan/refusal";
import type { Proof } from "../../refactor/proof/proof";
import { expandMacro } from "../../refactor/refactorings/expand-macro";
import { inlineVariable, unrollComprehensions } from "../../refactor/refactorings/inline";
import { moveTarget } from "../../refactor/refactorings/move";
import { moveSymbol } from "../../refactor/refactorings/move-symbol";
import { moveTree } from "../../refactor/refactorings/move-tree";
import { renameSymbol } from "../../refactor/refactorings/rename-symbol";
import { tightenVisibility } from "../../refactor/refactorings/tighten";
import { findUnused, type Unused } from "../../refactor/refactorings/unused";
import type { Workbench } from "../../refactor/workbench";
import type { Target } from "../../workspace/graph/package";
import { matchPatterns } from "../../workspace/graph/patterns";

export interface RefactoringOptions {
  /** Whether `move` leaves a deprecated alias behind. */
  readonly leavesAlias?: boolean | undefined;
  /** Whether `tighten-visibility` leaves public targets as they are. */
  readonly keepsPublic?: boolean | undefined;
  /** Whether `unused` removes what it finds. */
  readonly removes?: boolean | undefined;
}

interface Request {
  readonly workbench: Workbench;
  readonly options: RefactoringOptions;
  /** Gives the path from the workspace's root of a file that is named by its path or its label. */
  readonly pathOf: (file: string) => string;
}

export interface Refactoring {
  readonly usage: string;
  readonly summary: string;
  readonly run: (request: Request, ...operands: string[]) => Proof | { readonly unused: Unused };
}

export const REFACTORINGS: ReadonlyMap<string, Refactoring> = new Map(
  Object.entries<Refactoring>({
    move: {
      usage: "OLD NEW",
      summary: "Rename a target, move it to another package, or move //old/... to //new/...",
      run({ workbench, options }, old = "", wanted = "") {
        const [from, to] = [old, wanted].map((text) => parseTargetPattern(text, workbench.folder));
        if (from?.kind === "below" && to?.kind === "below" && from.repository + to.repository === "")
          return moveTree(workbench, from.path, to.path);
        const label = parseLabel(workbench, old);
        return moveTarget(
          workbench,
          label,
          /^[\w.-]+$/.test(wanted) ? label.package.label(wanted) : parseLabel(workbench, wanted),
          options.leavesAlias === true,
        );
      },
    },
    "rename-symbol": {
      usage: "FILE OLD NEW",
      summary: "Rename what a .bzl file defines",
      run: ({ workbench, pathOf }, file = "", old = "", name = "") =>
        renameSymbol(workbench, pathOf(file), old, name),
    },
    "move-symbol": {
      usage: "FILE NAME NEW_FILE",
      summary: "Move it to another .bzl file",
      run: ({ workbench, pathOf }, file = "", name = "", to = "") =>
        moveSymbol(workbench, pathOf(file), name, pathOf(to)),
    },
    "inline-variable": {
      usage: "FILE NAME",
      summary: "Put a variable's value in place of its uses",
      run: ({ workbench, pathOf }, file = "", name = "") => inlineVariable(workbench, pathOf(file), name),
    },
    unroll: {
      usage: "FILE[:LINE]",
      summary: "Turn top-level comprehensions into plain calls",
      run({ workbench, pathOf }, place = "") {
        const [, file = "", line] = /^(.*?)(?::(\d+))?$/s.exec(place) ?? [];
        return unrollComprehensions(workbench, pathOf(file), line === undefined ? undefined : Number(line));
      },
    },
    "expand-macro": {
      usage: "LABEL",
      summary: "Replace one call of a macro with the rules that it declares",
      run: ({ workbench }, label = "") => expandMacro(workbench, parseLabel(workbench, label)),
    },
    "tighten-visibility": {
      usage: "[PATTERN...]",
      summary: "Narrow visibility to today's users",
      run: ({ workbench, options }, ...patterns) =>
        tightenVisibility(
          workbench,
          targetsOf(workbench, patterns.length > 0 ? patterns : ["//..."]),
          options.keepsPublic === true,
        ),
    },
    unused: {
      usage: "ROOT...",
      summary: "List the targets, .bzl files and exports that the roots do not reach",
      run({ workbench, options }, ...roots) {
        const unused = findUnused(workbench, targetsOf(workbench, roots));
        return options.removes ? unused.remove() : { unused };
      },
    },
  }),
);

function targetsOf({ workspace, folder }: Workbench, patterns: readonly string[]): Set<Target> {
  return matchPatterns(workspace, patterns, folder, (_, { failure }) => failure && refuse(failure.message));
}
