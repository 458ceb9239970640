/** The refactorings that are proved on the workspace, as rows of a table. */
import { parseTargetPattern } from "../bazel/target-patterns";
import { sorted } from "../query/functions";
import { parseLabel } from "../refactor/plan/calls";
import { refuse } from "../refactor/plan/refusal";
import type { Proof } from "../refactor/proof/proof";
import { expandMacro } from "../refactor/refactorings/expand-macro";
import { inlineVariable, unrollComprehensions } from "../refactor/refactorings/inline";
import { moveTarget } from "../refactor/refactorings/move";
import { moveSymbol } from "../refactor/refactorings/move-symbol";
import { moveTree } from "../refactor/refactorings/move-tree";
import { renameSymbol } from "../refactor/refactorings/rename-symbol";
import { tightenVisibility } from "../refactor/refactorings/tighten";
import { findUnused } from "../refactor/refactorings/unused";
import type { Workbench } from "../refactor/workbench";
import type { Target } from "../workspace/graph/package";
import { matchPatterns } from "../workspace/graph/patterns";
import type { Values } from "./command";
import type { Terminal } from "./terminal";

export const REFACTORING_OPTIONS = {
  diff: { help: "Change nothing; show what would change" },
  alias: { help: "For `move`: leave a deprecated alias behind" },
  "keep-public": { help: "For `tighten-visibility`: leave public targets, which other repositories may use" },
  remove: { help: "For `unused`: remove what is listed" },
} as const;

interface Request {
  readonly workbench: Workbench;
  readonly flags: Values<typeof REFACTORING_OPTIONS>;
  readonly terminal: Terminal;
  /** The path from the workspace's root of a file that is given by its path or its label. */
  readonly pathOf: (file: string) => string;
}

interface Refactoring {
  readonly usage: string;
  readonly summary: string;
  /** Gives nothing if it only lists. */
  readonly run: (request: Request, ...operands: string[]) => Proof | Promise<Proof | undefined>;
}

export const REFACTORINGS: ReadonlyMap<string, Refactoring> = new Map(
  Object.entries<Refactoring>({
    move: {
      usage: "OLD NEW",
      summary: "Rename a target, move it to another package, or move //old/... to //new/...",
      run({ workbench, flags }, old = "", wanted = "") {
        const [from, to] = [old, wanted].map((text) => parseTargetPattern(text, workbench.folder));
        if (from?.kind === "below" && to?.kind === "below" && from.repository + to.repository === "")
          return moveTree(workbench, from.path, to.path);
        const label = parseLabel(workbench, old);
        return moveTarget(
          workbench,
          label,
          /^[\w.-]+$/.test(wanted) ? label.package.label(wanted) : parseLabel(workbench, wanted),
          flags.alias === true,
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
      run: ({ workbench, flags }, ...patterns) =>
        tightenVisibility(
          workbench,
          targetsOf(workbench, patterns.length > 0 ? patterns : ["//..."]),
          flags["keep-public"] === true,
        ),
    },
    unused: {
      usage: "ROOT...",
      summary: "List the targets, .bzl files and exports that the roots do not reach",
      async run({ workbench, flags, terminal }, ...roots) {
        const { targets, files, exports, remove } = findUnused(workbench, targetsOf(workbench, roots));
        if (flags.remove ?? flags.diff) return remove();
        const lines = [
          ...sorted(targets).map(({ label }) => `target ${label.text}`),
          ...files.map((path) => `file ${path}`),
          ...exports.map(({ path, name }) => `export ${path} ${name}`),
        ];
        await terminal.out.writeLines(lines);
        return undefined;
      },
    },
  }),
);

function targetsOf({ workspace, folder }: Workbench, patterns: readonly string[]): Set<Target> {
  return matchPatterns(workspace, patterns, folder, (_, { failure }) => failure && refuse(failure.message));
}
