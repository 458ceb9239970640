import { parseTargetPattern } from "../../bazel/target-patterns";
import { Failure } from "../../host/failure";
import { projectOf } from "../../host/project";
import { sorted } from "../../query/functions";
import { parseLabel } from "../../refactor/calls";
import { expandMacro } from "../../refactor/expand-macro";
import { inlineVariable, unrollComprehensions } from "../../refactor/inline";
import { moveTarget } from "../../refactor/move";
import { moveSymbol } from "../../refactor/move-symbol";
import { moveTree } from "../../refactor/move-tree";
import type { Project } from "../../refactor/project";
import type { Proof } from "../../refactor/proof";
import { refuse } from "../../refactor/refusal";
import { renameSymbol } from "../../refactor/rename-symbol";
import { tightenVisibility } from "../../refactor/tighten";
import { findUnused } from "../../refactor/unused";
import { didYouMean, plural } from "../../text/spelling";
import type { Target } from "../../workspace/package";
import { matchPatterns } from "../../workspace/patterns";
import { defineCommand, Status, type Values } from "../command";
import { convertTypesIn } from "../converting-types";
import { table } from "../help";
import { applyChanges, reportingRefusals, writeNotes } from "../refactoring";
import type { Terminal } from "../terminal";
import * as workspaces from "../workspaces";

const OPTIONS = {
  diff: { help: "Change nothing; show what would change" },
  alias: { help: "For `move`: leave a deprecated alias behind" },
  "keep-public": { help: "For `tighten-visibility`: leave public targets, which other repositories may use" },
  remove: { help: "For `unused`: remove what is listed" },
  to: { value: "FORM", choices: ["annotations", "comments"], help: "For `types`: the form to write" },
  ...workspaces.WORKSPACE_OPTIONS,
  strict: { help: "Refuse a change of which some part is not proved" },
} as const;

interface Request {
  readonly project: Project;
  readonly flags: Values<typeof OPTIONS>;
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

const REFACTORINGS: ReadonlyMap<string, Refactoring> = new Map(
  Object.entries<Refactoring>({
    move: {
      usage: "OLD NEW",
      summary: "Rename a target, move it to another package, or move //old/... to //new/...",
      run({ project, flags }, old = "", wanted = "") {
        const [from, to] = [old, wanted].map((text) => parseTargetPattern(text, project.folder));
        if (from?.kind === "below" && to?.kind === "below" && from.repository + to.repository === "")
          return moveTree(project, from.path, to.path);
        const label = parseLabel(project, old);
        return moveTarget(
          project,
          label,
          /^[\w.-]+$/.test(wanted) ? label.package.label(wanted) : parseLabel(project, wanted),
          flags.alias === true,
        );
      },
    },
    "rename-symbol": {
      usage: "FILE OLD NEW",
      summary: "Rename what a .bzl file defines",
      run: ({ project, pathOf }, file = "", old = "", name = "") =>
        renameSymbol(project, pathOf(file), old, name),
    },
    "move-symbol": {
      usage: "FILE NAME NEW_FILE",
      summary: "Move it to another .bzl file",
      run: ({ project, pathOf }, file = "", name = "", to = "") =>
        moveSymbol(project, pathOf(file), name, pathOf(to)),
    },
    "inline-variable": {
      usage: "FILE NAME",
      summary: "Put a variable's value in place of its uses",
      run: ({ project, pathOf }, file = "", name = "") => inlineVariable(project, pathOf(file), name),
    },
    unroll: {
      usage: "FILE[:LINE]",
      summary: "Turn top-level comprehensions into plain calls",
      run({ project, pathOf }, place = "") {
        const [, file = "", line] = /^(.*?)(?::(\d+))?$/s.exec(place) ?? [];
        return unrollComprehensions(project, pathOf(file), line === undefined ? undefined : Number(line));
      },
    },
    "expand-macro": {
      usage: "LABEL",
      summary: "Replace one call of a macro with the rules that it declares",
      run: ({ project }, label = "") => expandMacro(project, parseLabel(project, label)),
    },
    "tighten-visibility": {
      usage: "[PATTERN...]",
      summary: "Narrow visibility to today's users",
      run: ({ project, flags }, ...patterns) =>
        tightenVisibility(
          project,
          targetsOf(project, patterns.length > 0 ? patterns : ["//..."]),
          flags["keep-public"] === true,
        ),
    },
    unused: {
      usage: "ROOT...",
      summary: "List the targets, .bzl files and exports that the roots do not reach",
      async run({ project, flags, terminal }, ...roots) {
        const { targets, files, exports, remove } = findUnused(project, targetsOf(project, roots));
        if (flags.remove ?? flags.diff) return remove();
        const lines = [
          ...sorted(targets).map(({ label }) => `target ${label.text}`),
          ...files.map((path) => `file ${path}`),
          ...exports.map(({ path, name }) => `export ${path} ${name}`),
        ];
        await workspaces.writeLines(lines, terminal.out);
        return undefined;
      },
    },
  }),
);

export default defineCommand({
  operands: "REFACTORING ...",
  description: `Plans a change across the workspace, evaluates it in memory, and writes it only if the targets differ
in just the intended way. All its files are written, or none.

Refactorings:
${table([
  ...Array.from(REFACTORINGS, ([name, { usage, summary }]) => [`${name} ${usage}`, summary] as const),
  ["types --to FORM [PATH...]", "Convert between annotations and type comments, file by file"],
])}`,
  options: OPTIONS,
  firstWords: [...REFACTORINGS.keys(), "types"],
  bazelFlags: workspaces.LOADING_FLAGS,
  examples: [
    ["larkit refactor move //lib:util //base:strings --diff", "Preview a move"],
    ["larkit refactor rename-symbol tools/defs.bzl my_lib app_library", "Rename a macro everywhere"],
    ["larkit refactor unused //app/... //tests/...", "List what neither needs"],
  ],
  run([name = "", ...words], flags, terminal) {
    if (name === "types") {
      if (!flags.to) throw new Failure("`types` needs `--to annotations` or `--to comments`");
      return convertTypesIn(words, flags.to, flags, terminal);
    }
    const refactoring = REFACTORINGS.get(name);
    if (!refactoring)
      throw new Failure(
        `${name === "" ? "no refactoring is named" : `there is no refactoring \`${name}\``}${didYouMean(name, [...REFACTORINGS.keys(), "types"]) || "; `--help` lists them"}`,
      );
    const opened = workspaces.openWorkspace("query", words, flags);
    const { workspace, operands, files } = opened;
    workspaces.rejectOtherFlags(workspace.flags, workspaces.LOADING_FLAGS, OPTIONS);
    const wanted = refactoring.usage.split(" ").filter((each) => !each.startsWith("[")).length;
    if (operands.length < wanted || (operands.length > wanted && !refactoring.usage.includes("...")))
      throw new Failure(`write \`larkit refactor ${name} ${refactoring.usage}\``);
    const project = projectOf(opened, workspace);
    const pathOf = (file: string): string => {
      const path = /^(\/\/|:|@)/.test(file) ? parseLabel(project, file).path : files.pathOf(file);
      return path.startsWith("..")
        ? refuse(`${file} lies outside the workspace`)
        : project.layout.buildFileIn(path)
          ? [path, project.layout.buildFileIn(path)].filter(Boolean).join("/")
          : path;
    };
    return reportingRefusals(terminal, async () => {
      const proof = await refactoring.run({ project, flags, terminal, pathOf }, ...operands);
      if (!proof) return workspaces.reportBlindSpots(workspace, flags.strict, terminal);
      const { plan, unproved, comparedPackages } = proof;
      const doubts = unproved.map(
        (path) => `not proved, since no package that could be evaluated in full covers it: ${path}`,
      );
      writeNotes([...plan.notes, ...doubts], terminal);
      if (flags.strict && doubts.length > 0) refuse("some of the change is not proved");
      await applyChanges(files, plan.changes, flags.diff, terminal);
      terminal.err.write(
        `${plural(plan.changes.length, "file")} ${flags.diff ? "would change" : "changed"}; proved on ${plural(comparedPackages, "package")}\n`,
      );
      return Status.Fine;
    });
  },
});

function targetsOf({ workspace, folder }: Project, patterns: readonly string[]): Set<Target> {
  return matchPatterns(workspace, patterns, folder, (_, { failure }) => failure && refuse(failure.message));
}
