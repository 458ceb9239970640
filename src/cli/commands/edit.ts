import { DEFAULT_OPTIONS } from "../../edit/command";
import { valuesOf, type PrintedRecord } from "../../edit/records";
import { replaceTogether } from "../../host/disk/replace-together";
import { checkWritable } from "../../host/disk/write";
import { Failure } from "../../host/failure";
import { attempt } from "../../host/threads/tasks";
import { EDIT_TASK, type EditJob, type EditOutcome } from "../../project/edit/edit-task";
import type { Project } from "../../project/project";
import { plural } from "../../text/spelling";
import { defineCommand, Status, type Values } from "../command";
import { describeEditCommands, planEdits, type EditPlan, type EditRequest } from "../edit-plan";
import type { WorkspaceEdit } from "../edit-selection";
import { describeMessage, kindList, tablesFrom } from "../editing";
import { FILE_OPTIONS, runJobs } from "../files";
import { respellGoFlags } from "../options/go-flags";
import { LIMIT_OPTIONS } from "../options/limits";
import { renderDiff } from "../reporters/diff";
import { toJson } from "../reporters/json";
import { OUTSIDE_OPTION } from "../reporters/passed-over";
import { Problems } from "../reporters/problems";
import { recordsAsProto, recordsAsProtoJson, recordsAsText } from "../reporters/records";
import { printable, type Terminal } from "../terminal";

const OPTIONS = {
  file: {
    short: "f",
    value: "FILE",
    collects: true,
    help: "Read `command|target` lines from this file, or `-`",
  },
  where: { value: "QUERY", help: "Edit the targets that this query gives" },
  script: { value: "FILE", help: "Make the edits that this Starlark file asks for" },
  verify: { help: "Refuse an edit that brings a new error of `verify`" },
  "keep-going": { short: "k", help: "Apply the other commands when one fails" },
  check: { help: "Change nothing; list the files that would change, and fail if there are any" },
  diff: { help: "Change nothing; show what would change" },
  stdout: { help: "Change nothing; print the edited files" },
  json: { help: "Give what `print` prints as JSON" },
  types: { value: "KIND,...", repeats: true, help: "Edit only rules of these kinds" },
  "edit-variables": { help: "Edit the variables that an attribute is made of" },
  "no-eol-comments": { help: "Put comments above their line" },
  "no-shorten-labels": { help: "Write labels as they are given" },
  "no-delete-with-comments": { help: "Remove no value that has a comment" },
  "no-respect-bazelignore": { help: "Let `/...` enter the folders in .bazelignore" },
  "root-dir": { value: "FOLDER", help: "Look for the workspace root from this folder" },
  tables: { value: "FILE", help: "Replace the attribute tables" },
  "add-tables": { value: "FILE", help: "Add to the attribute tables" },
  "output-json": { help: "Print in buildozer's JSON" },
  "output-proto": { help: "Print in buildozer's protocol buffer" },
  "stdin-filename": { value: "PATH", help: "Treat the package `-`, standard input, as this file" },
  ...LIMIT_OPTIONS,
  config: FILE_OPTIONS.config,
  ...OUTSIDE_OPTION,
  threads: { ...FILE_OPTIONS.threads, short: "P" },
  quiet: { short: "q", help: "Print no summary" },
} as const;

type Flags = Values<typeof OPTIONS>;

export default defineCommand({
  operands: "'COMMAND'... TARGET...",
  description: `Applies buildozer's commands, and changes only the lines that it must.
It writes all its files or none. If a command fails, nothing is written, unless -k is given.
buildozer's spellings of the options work too.

Commands:
${describeEditCommands()}

Targets:
  //pkg:name   //pkg:*   //pkg/...:%cc_library   //pkg:%12 (a line)   //pkg:__pkg__   -:name (standard input)
  //defs.bzl:__vars__ (a file's variables)   //MODULE.bazel:rules_go   '//...:*[tags=manual]' (a filter)`,
  options: OPTIONS,
  respell: (args) => respellGoFlags(args, OPTIONS, ["numio", "buildifier"]),
  examples: [
    ["larkit edit 'add deps //base' //app:server", "Add a dependency"],
    ["larkit edit 'set testonly True' '//...:*[tags=test]' --diff", "Preview an edit of many rules"],
    ["larkit edit 'remove tags flaky' '//...:*' --check", "Fail in CI if a rule has a tag"],
    ["larkit edit 'print srcs' //app:all --json", "Read attributes"],
    ["larkit edit -f commands.txt", "Apply a file of commands"],
    ["larkit edit 'add tags slow' --where 'tests(rdeps(//..., //db))' --verify", "Edit by query, safely"],
  ],
  async run(operands, flags, terminal, project) {
    if ([flags.where, flags.script, flags.file].filter((each) => each !== undefined).length > 1)
      throw new Failure("give only one of `--where`, `--script` and `-f`");
    const isChosen = (flags.where ?? flags.script) !== undefined;
    if (!isChosen && !flags.verify) return edit(await plan(project, operands, flags), flags, terminal);
    if (flags.stdout)
      throw new Failure("`--stdout` does not go with `--where`, `--script` or `--verify`; try `--diff`");
    const { WorkspaceEdit, reportingRefusals } = await import("../edit-selection");
    return reportingRefusals(terminal, async () => {
      const whole = new WorkspaceEdit(project, terminal, flags);
      const lines = isChosen ? whole.select(flags, operands) : undefined;
      return typeof lines === "number"
        ? lines
        : edit(await plan(project, operands, { ...flags, diff: undefined }, lines), flags, terminal, whole);
    });
  },
});

/** With `whole`, the jobs give texts even for a diff, and that verifies and shows them. */
async function edit(
  { jobs, complaints, writes }: EditPlan,
  flags: Flags,
  terminal: Terminal,
  whole?: WorkspaceEdit,
): Promise<Status> {
  for (const { text } of complaints) terminal.error(text);
  if (complaints.some(({ about }) => about !== "target")) return Status.Failed;

  const problems = new Problems(terminal);
  const outcomes = await runJobs(EDIT_TASK, jobs, flags, terminal);
  const results = jobs.flatMap((job, index) => {
    const outcome = outcomes[index]?.outcome;
    const result = outcome && problems.resultOf(outcome, job.path);
    for (const message of result?.messages ?? []) {
      const text = describeMessage(job.path, message);
      if (message.severity === "error") problems.fail(text, Status.Found);
      else terminal.err.write(`larkit: ${terminal.err.paint("yellow", "warning")}: ${printable(text)}\n`);
    }
    return result ? { job, ...result } : [];
  });

  const isDryRun = flags.diff === true || flags.stdout === true || flags.check === true;
  const differing = results.flatMap(({ job, change }) => (change?.differs ? { job, change } : []));
  let changes = differing.flatMap(({ job, change }) =>
    job.text === undefined ? { path: job.path, ...change } : [],
  );
  const isWritable = (path: string): boolean => {
    const outcome = attempt(() => checkWritable(path));
    problems.resultOf(outcome, path);
    return outcome.status === "done";
  };
  if (!isDryRun) changes = changes.filter(({ path }) => isWritable(path));
  const isAbandoned = !flags["keep-going"] && problems.count + complaints.length > 0;
  if (isAbandoned) changes = [];
  else if (whole) await whole.review(changes, flags.verify === true, flags.diff === true);
  else if (writes) for (const result of results) show(result, flags, terminal);
  if (!isDryRun) {
    const written = plural(changes.length, "file");
    await replaceTogether(changes, (wereWritten) =>
      terminal.error(
        `interrupted; ${wereWritten ? `the edit is complete, in ${written}` : "nothing was written"}`,
      ),
    );
  }
  const failsCheck = flags.check === true && !isAbandoned && differing.length > 0;
  const hasOtherOutput = [flags.diff, flags.stdout, flags.json, flags["output-json"], flags["output-proto"]];
  if (failsCheck && !hasOtherOutput.includes(true))
    await terminal.out.writeLines(differing.map(({ job }) => job.path));
  printRecords(results, flags, terminal);

  if ((writes || jobs.length === 0) && !flags.quiet && jobs.every(({ text }) => text === undefined)) {
    const summary = `${plural(changes.length, "file")} ${isDryRun ? "would be edited" : "edited"}`;
    terminal.err.write(
      isAbandoned ? "nothing was written; -k applies the commands that work\n" : `${summary}\n`,
    );
  }
  return Math.max(problems.status, complaints.length > 0 || failsCheck ? Status.Found : Status.Fine);
}

function plan(
  { checkout, settings }: Project,
  operands: readonly string[],
  flags: Flags,
  lines?: EditRequest["lines"],
): Promise<EditPlan> {
  const adjust = tablesFrom(flags.tables, flags["add-tables"]);
  const shortenLabels = !flags["no-shorten-labels"];
  return planEdits(checkout, {
    operands,
    lines,
    commandFiles: flags.file ?? [],
    start: flags["root-dir"] ?? "",
    respectsBazelignore: !flags["no-respect-bazelignore"],
    skips: (folder, name) => settings.settingsIn(folder).excludes(folder, name),
    wanted: flags.diff ? "diff" : "text",
    inputName: flags["stdin-filename"],
    formatOf({ folder, name }) {
      const format = settings.settingsIn(folder).formatSettings(folder, name);
      return {
        ...format,
        tables: adjust(format.tables),
        disabledRewrites: [...(format.disabledRewrites ?? []), ...(shortenLabels ? [] : ["labels"])],
      };
    },
    options: {
      ...DEFAULT_OPTIONS,
      keepGoing: flags["keep-going"] === true,
      types: kindList(flags.types),
      eolComments: !flags["no-eol-comments"],
      editVariables: flags["edit-variables"] === true,
      shortenLabels,
      deleteWithComments: !flags["no-delete-with-comments"],
    },
  });
}

/** Standard input comes back even if nothing changed, so that the command works as a filter. */
function show({ job, change }: EditOutcome & { job: EditJob }, flags: Flags, { out }: Terminal): void {
  if (flags.diff) out.write(change?.differs ? renderDiff(change.output, out) : "");
  else if (flags.stdout || (job.text !== undefined && !flags.check))
    out.write(change?.output ?? job.text ?? "");
}

function printRecords(
  results: readonly { job: EditJob; records: readonly PrintedRecord[] }[],
  flags: Flags,
  { out }: Terminal,
): void {
  const all = results.flatMap(({ records }) => records);
  if (flags["output-proto"]) return out.writeBytes(recordsAsProto(all));
  if (flags["output-json"]) return out.write(recordsAsProtoJson(all));
  if (!flags.json) return out.writeText(recordsAsText(all));
  const records = results.flatMap(({ job: { path }, records }) =>
    records.map(({ label, fields }) => ({
      path,
      label,
      values: valuesOf(fields),
    })),
  );
  out.write(toJson({ version: 1, records }));
}
