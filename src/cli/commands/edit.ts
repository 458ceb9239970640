import { DEFAULT_OPTIONS } from "../../edit/command";
import type { Message } from "../../edit/engine";
import { valuesOf } from "../../edit/records";
import { readStandardInput } from "../../host/disk/read";
import { replaceTogether, type Revision } from "../../host/disk/replace-together";
import { Failure } from "../../host/failure";
import { editSettings, runEdits, type EditListener, type JobResult } from "../../project/edit/edit";
import { planEdits, type EditPlan, type EditRequest } from "../../project/edit/edit-plan";
import type { Project } from "../../project/project";
import { plural } from "../../text/spelling";
import { defineCommand, Status, type Values } from "../command";
import { describeEditCommands, describeMessage, kindList } from "../editing";
import { VERSION_OPTION } from "../options/bazel-version";
import { FILE_OPTIONS, threadsFrom } from "../options/files";
import { respellGoFlags } from "../options/go-flags";
import { LIMIT_OPTIONS, limitsFrom } from "../options/limits";
import { renderDiff } from "../reporters/diff";
import { toJson } from "../reporters/json";
import { OUTSIDE_OPTION } from "../reporters/passed-over";
import { Problems } from "../reporters/problems";
import { recordsAsProto, recordsAsProtoJson, recordsAsText } from "../reporters/records";
import { renderDiagnostic } from "../reporters/text";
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
  "list-unseen": { help: "With `--where` or `--script`, name all that could not be seen" },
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
  "no-respect-bazelignore": { help: "Let `/...` enter the folders that Bazel ignores" },
  "root-dir": { value: "FOLDER", help: "Look for the workspace root from this folder" },
  tables: { value: "FILE", help: "Replace the attribute tables" },
  "add-tables": { value: "FILE", help: "Add to the attribute tables" },
  "output-json": { help: "Print in buildozer's JSON" },
  "output-proto": { help: "Print in buildozer's protocol buffer" },
  "stdin-filename": { value: "PATH", help: "Treat the package `-`, standard input, as this file" },
  ...VERSION_OPTION,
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
    if ((flags.where ?? flags.script ?? flags.verify) === undefined)
      return edit(await plan(project, operands, flags), flags, terminal);
    if (flags.stdout)
      throw new Failure("`--stdout` does not go with `--where`, `--script` or `--verify`; try `--diff`");
    return editInWorkspace(project, operands, flags, terminal);
  },
});

class EditProblems extends Problems implements EditListener {
  onMessage(path: string, message: Message): void {
    const { err } = this.terminal;
    const text = describeMessage(path, message);
    if (message.severity === "error") this.fail(text, Status.Found);
    else err.write(`larkit: ${err.paint("yellow", "warning")}: ${printable(text)}\n`);
  }
}

/** Its imports bring the evaluator, which a plain edit does not wait for. */
async function editInWorkspace(
  project: Project,
  operands: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<Status> {
  const { WorkspaceEdit } = await import("../../project/edit/workspace-edit");
  const { QuerySyntaxError } = await import("../../query/parse");
  const { reportBlindSpots } = await import("../reporters/loading");
  const { reportingRefusals } = await import("../reporters/plans");
  const { out, err } = terminal;
  return reportingRefusals(terminal, async () => {
    const whole = new WorkspaceEdit(project, limitsFrom(flags));
    let chosen;
    try {
      if (flags.where !== undefined) chosen = whole.chooseByQuery(flags.where, operands);
      if (flags.script !== undefined)
        chosen = whole.chooseByScript(flags.script, operands, (text) => err.write(`${printable(text)}\n`));
    } catch (error) {
      if (!(error instanceof QuerySyntaxError)) throw error;
      err.write(renderDiagnostic(error.diagnostic, err));
      return Status.Failed;
    }
    for (const note of chosen?.notes ?? []) terminal.note(note);
    if (chosen) reportBlindSpots(whole.opened.workspace, flags, terminal);

    // The jobs must give texts even for a diff, since texts are what is verified.
    const planned = await plan(project, operands, { ...flags, diff: undefined }, chosen?.lines);
    return edit(planned, flags, terminal, (changes) => {
      if (flags.verify) whole.verify(changes);
      if (flags.diff) for (const diff of whole.diffsOf(changes)) out.write(renderDiff(diff, out));
    });
  });
}

/** `review` sees the changes before they are written, and shows them in place of this function. */
async function edit(
  planned: EditPlan,
  flags: Flags,
  terminal: Terminal,
  review?: (changes: readonly Revision[]) => void,
): Promise<Status> {
  const { jobs, complaints, writes } = planned;
  for (const { text } of complaints) terminal.error(text);
  if (complaints.some(({ about }) => about !== "target")) return Status.Failed;

  const problems = new EditProblems(terminal);
  const isDryRun = flags.diff === true || flags.stdout === true || flags.check === true;
  const options = { threads: threadsFrom(flags), keepsGoing: flags["keep-going"] === true, isDryRun };
  const { results, changes, isAbandoned } = await runEdits(planned, options, problems);
  if (!isAbandoned) {
    if (review) review(changes);
    else if (writes) for (const result of results) show(result, flags, terminal);
  }
  const count = plural(changes.length, "file");
  if (!isDryRun)
    await replaceTogether(changes, (wereWritten) =>
      terminal.error(
        `interrupted; ${wereWritten ? `the edit is complete, in ${count}` : "nothing was written"}`,
      ),
    );

  const differing = results.filter(({ change }) => change?.differs);
  const failsCheck = flags.check === true && !isAbandoned && differing.length > 0;
  const otherOutputs = [flags.diff, flags.stdout, flags.json, flags["output-json"], flags["output-proto"]];
  if (failsCheck && !otherOutputs.includes(true))
    await terminal.out.writeLines(differing.map(({ job }) => job.path));
  printRecords(results, flags, terminal);

  if ((writes || jobs.length === 0) && !flags.quiet && jobs.every(({ text }) => text === undefined)) {
    const summary = `${count} ${isDryRun ? "would be edited" : "edited"}`;
    terminal.err.write(
      isAbandoned ? "nothing was written; -k applies the commands that work\n" : `${summary}\n`,
    );
  }
  return Math.max(problems.status, complaints.length > 0 || failsCheck ? Status.Found : Status.Fine);
}

function plan(
  project: Project,
  operands: readonly string[],
  flags: Flags,
  lines?: EditRequest["lines"],
): Promise<EditPlan> {
  const options = {
    ...DEFAULT_OPTIONS,
    keepGoing: flags["keep-going"] === true,
    types: kindList(flags.types),
    eolComments: !flags["no-eol-comments"],
    editVariables: flags["edit-variables"] === true,
    shortenLabels: !flags["no-shorten-labels"],
    deleteWithComments: !flags["no-delete-with-comments"],
  };
  return planEdits(project, {
    ...editSettings(project, options, { tables: flags.tables, addTables: flags["add-tables"] }),
    operands,
    lines,
    options,
    commandFiles: flags.file ?? [],
    start: flags["root-dir"] ?? "",
    ignoresAs: flags["no-respect-bazelignore"] ? null : "bazel",
    wanted: flags.diff ? "diff" : "text",
    inputName: flags["stdin-filename"],
    readInput: readStandardInput,
  });
}

/** Standard input comes back even if nothing changed, so that the command works as a filter. */
function show({ job, change }: JobResult, flags: Flags, { out }: Terminal): void {
  if (flags.diff) out.write(change?.differs ? renderDiff(change.output, out) : "");
  else if (flags.stdout || (job.text !== undefined && !flags.check))
    out.write(change?.output ?? job.text ?? "");
}

function printRecords(results: readonly JobResult[], flags: Flags, { out }: Terminal): void {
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
