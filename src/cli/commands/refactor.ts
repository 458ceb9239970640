import { unifiedDiff } from "../../host/diff";
import { Failure } from "../../host/failure";
import { writeChanges } from "../../project/file-jobs";
import type { Project } from "../../project/project";
import { convertTypesIn } from "../../project/refactor/convert-types";
import { planRefactoring } from "../../project/refactor/refactor";
import { REFACTORINGS } from "../../project/refactor/refactorings";
import { sorted } from "../../query/functions";
import type { Unused } from "../../refactor/refactorings/unused";
import { didYouMean, plural } from "../../text/spelling";
import { defineCommand, Status, type Values } from "../command";
import { table } from "../help";
import { parseArguments } from "../options/arguments";
import { LOADING_FLAGS, rejectOtherFlags } from "../options/bazel-flags";
import { fileRequestFrom } from "../options/files";
import { openWorkspace, WORKSPACE_OPTIONS } from "../options/workspace";
import { renderDiff } from "../reporters/diff";
import { reportBlindSpots } from "../reporters/loading";
import { applyChanges, reportingRefusals } from "../reporters/plans";
import { Problems } from "../reporters/problems";
import type { Terminal } from "../terminal";

const OPTIONS = {
  diff: { help: "Change nothing; show what would change" },
  alias: { help: "For `move`: leave a deprecated alias behind" },
  "keep-public": { help: "For `tighten-visibility`: leave public targets, which other repositories may use" },
  remove: { help: "For `unused`: remove what is listed" },
  force: { help: "For `unused --remove`: also make a removal that is not proved" },
  mentions: { help: "For `move`: also rewrite the whole labels in scripts, comments and other text" },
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
    if (name === "types") return convertTypes(project, words, flags, terminal);
    const refactoring = REFACTORINGS.get(name);
    if (!refactoring) throw unknownRefactoring(name);
    const opened = openWorkspace(project, "query", words, flags);
    const { workspace, operands, files } = opened;
    rejectOtherFlags(workspace.flags, LOADING_FLAGS, OPTIONS);
    const wanted = refactoring.usage.split(" ").filter((each) => !each.startsWith("[")).length;
    if (operands.length < wanted || (operands.length > wanted && !refactoring.usage.includes("...")))
      throw new Failure(`write \`larkit refactor ${name} ${refactoring.usage}\``);
    const request = {
      refactoring,
      operands,
      leavesAlias: flags.alias,
      keepsPublic: flags["keep-public"],
      removes: flags.remove ?? flags.diff,
      isStrict: flags.strict,
      isForced: flags.force ?? flags.diff,
      rewritesMentions: flags.mentions,
      baselines: flags.baseline,
    };
    return reportingRefusals(terminal, async () => {
      const result = planRefactoring(opened, request, new Problems(terminal));
      if ("unused" in result) {
        await terminal.out.writeLines(describeUnused(result.unused));
        return reportBlindSpots(workspace, flags, terminal);
      }
      const { changes, provedPackages, unprovedFiles } = result;
      await applyChanges(files, changes, flags.diff, terminal);
      const changed = `${plural(changes.length, "file")} ${flags.diff ? "would change" : "changed"}`;
      const parts = [
        changed,
        (provedPackages > 0 || unprovedFiles === 0) && `proved on ${plural(provedPackages, "package")}`,
        unprovedFiles > 0 && `${plural(unprovedFiles, "file")} not proved`,
      ];
      terminal.err.write(`${parts.filter(Boolean).join("; ")}\n`);
      return Status.Fine;
    });
  },
});

async function convertTypes(
  project: Project,
  words: readonly string[],
  { to, diff, strict }: Values<typeof OPTIONS>,
  terminal: Terminal,
): Promise<Status> {
  if (!to) throw new Failure("`types` needs `--to annotations` or `--to comments`");
  const { out, err } = terminal;
  const request = await fileRequestFrom(parseArguments(words, OPTIONS).operands, {});
  const problems = new Problems(terminal);
  const { changes, skips } = convertTypesIn(project, { ...request, to }, problems);
  for (const skip of skips) terminal.note(skip);
  if (strict && skips.length > 0) {
    problems.fail("some types cannot be converted; nothing was written", Status.Found);
  } else if (diff) {
    for (const { path, before, output } of changes)
      out.write(renderDiff(unifiedDiff(path, before, output), out));
  } else if (request.unsaved) {
    out.write(changes[0]?.output ?? request.unsaved.text);
  } else {
    const written = await writeChanges(changes, problems);
    err.write(`${plural(written.length, "file")} changed\n`);
  }
  return problems.status;
}

function describeUnused({ targets, files, exports }: Unused): string[] {
  return [
    ...sorted(targets).map(({ label }) => `target ${label.text}`),
    ...files.map((path) => `file ${path}`),
    ...exports.map(({ path, name }) => `export ${path} ${name}`),
  ];
}

function unknownRefactoring(name: string): Failure {
  if (name === "") return new Failure("no refactoring is named; `--help` lists them");
  const hint = /^(rename|rename-target|mv)$/.test(name)
    ? "; `move` renames a target, and `rename-symbol` what a .bzl file defines"
    : didYouMean(name, NAMES) || "; `--help` lists them";
  return new Failure(`there is no refactoring \`${name}\`${hint}`);
}
