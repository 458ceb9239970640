import { liesIn } from "../../host/disk/folders";
import { Failure } from "../../host/failure";
import { withBaselines } from "../../project/baseline-search";
import { workbenchOf } from "../../project/workbench";
import { parseLabel } from "../../refactor/plan/calls";
import { refuse } from "../../refactor/plan/refusal";
import { didYouMean, plural } from "../../text/spelling";
import { defineCommand, Status } from "../command";
import { convertTypesIn } from "../converting-types";
import { table } from "../help";
import { parseArguments, rejectLabels } from "../options/arguments";
import { LOADING_FLAGS, rejectOtherFlags } from "../options/bazel-flags";
import { applyChanges, reportingRefusals } from "../plans";
import { REFACTORING_OPTIONS, REFACTORINGS } from "../refactorings";
import { reportBlindSpots } from "../reporters/loading";
import { openWorkspace, WORKSPACE_OPTIONS } from "../workspaces";

const OPTIONS = {
  ...REFACTORING_OPTIONS,
  to: { value: "FORM", choices: ["annotations", "comments"], help: "For `types`: the form to write" },
  baseline: {
    value: "FILE",
    collects: true,
    help: "Also update this baseline, which a search would not find",
  },
  ...WORKSPACE_OPTIONS,
  strict: { help: "Refuse a change of which some part is not proved" },
} as const;

const NAMES = [...REFACTORINGS.keys(), "types"];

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
  firstWords: NAMES,
  bazelFlags: LOADING_FLAGS,
  examples: [
    ["larkit refactor move //base:log logging", "Rename a target everywhere"],
    ["larkit refactor move //lib:util //base:strings --diff", "Preview a move"],
    ["larkit refactor rename-symbol tools/defs.bzl my_lib app_library", "Rename a macro everywhere"],
    ["larkit refactor unused //app/... //tests/...", "List what neither needs"],
  ],
  run([name = "", ...words], flags, terminal, project) {
    if (name === "types") {
      if (!flags.to) throw new Failure("`types` needs `--to annotations` or `--to comments`");
      const { operands: paths } = parseArguments(words, OPTIONS);
      rejectLabels(paths);
      return convertTypesIn(project, paths, flags.to, flags, terminal);
    }
    const refactoring = REFACTORINGS.get(name);
    if (!refactoring) throw unknownRefactoring(name);
    const opened = openWorkspace(project, "query", words, flags);
    const { workspace, operands, files } = opened;
    rejectOtherFlags(workspace.flags, LOADING_FLAGS, OPTIONS);
    const wanted = refactoring.usage.split(" ").filter((each) => !each.startsWith("[")).length;
    if (operands.length < wanted || (operands.length > wanted && !refactoring.usage.includes("...")))
      throw new Failure(`write \`larkit refactor ${name} ${refactoring.usage}\``);
    const workbench = workbenchOf(opened, workspace);
    const pathOf = (file: string): string => {
      const path = /^(\/\/|:|@)/.test(file) ? parseLabel(workbench, file).path : files.pathOf(file);
      return path.startsWith("..")
        ? refuse(`${file} lies outside the workspace`)
        : workbench.layout.buildFileIn(path)
          ? [path, workbench.layout.buildFileIn(path)].filter(Boolean).join("/")
          : path;
    };
    return reportingRefusals(terminal, async () => {
      const proof = await refactoring.run({ workbench, flags, terminal, pathOf }, ...operands);
      if (!proof) return reportBlindSpots(workspace, flags.strict, terminal);
      const hidden = [...project.checkout.passedOver].filter(
        ([path, obstacle]) => obstacle !== "committed-output" && liesIn(files.root, path),
      );
      if (hidden.length > 0)
        refuse("a part of the workspace is out of sight, and may refer to what would change");
      const { plan, unproved, comparedPackages } = proof;
      const doubts = unproved.map(
        (path) => `not proved, since no package that could be evaluated in full covers it: ${path}`,
      );
      for (const note of [...plan.notes, ...doubts]) terminal.note(note);
      if (flags.strict && doubts.length > 0) refuse("some of the change is not proved");
      const { changes, baselines } = withBaselines(files, plan.changes, flags.baseline ?? []);
      for (const path of baselines)
        terminal.note(`the accepted findings of the baseline ${path} follow this change`);
      await applyChanges(files, changes, flags.diff, terminal);
      terminal.err.write(
        `${plural(changes.length, "file")} ${flags.diff ? "would change" : "changed"}; proved on ${plural(comparedPackages, "package")}\n`,
      );
      return Status.Fine;
    });
  },
});

function unknownRefactoring(name: string): Failure {
  if (name === "") return new Failure("no refactoring is named; `--help` lists them");
  const hint = /^(rename|rename-target|mv)$/.test(name)
    ? "; `move` renames a target, and `rename-symbol` what a .bzl file defines"
    : didYouMean(name, NAMES) || "; `--help` lists them";
  return new Failure(`there is no refactoring \`${name}\`${hint}`);
}
