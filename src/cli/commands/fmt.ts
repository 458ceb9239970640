import { FILE_KINDS } from "../../bazel/file-kinds";
import { Finder, type FoundFile } from "../../host/discover";
import { Failure } from "../../host/failure";
import { formatSource, type FormatJob } from "../../host/format-task";
import { runAll } from "../../host/pool";
import { readStandardInput, type Version } from "../../host/read";
import { attempt } from "../../host/tasks";
import { replaceFile, writeEach } from "../../host/write";
import { plural } from "../../text/spelling";
import { wholeNumber } from "../arguments";
import { defineCommand, Status, type Values } from "../command";
import { Problems } from "../problems";
import { Progress } from "../progress";
import { renderDiff } from "../reporters/diff";
import { printable, type Terminal } from "../terminal";

const options = {
  check: { help: "Change nothing; list the files that are not formatted" },
  diff: { help: "Change nothing; show what would change" },
  type: { value: "KIND", choices: ["auto", ...FILE_KINDS], help: "Treat every file as" },
  "stdin-filename": { value: "PATH", help: "Read standard input, and treat it as this file" },
  config: { value: "FILE", help: "Use these settings, not the nearest .starlarkrc.json" },
  threads: { value: "N", help: "Use this many threads, not as many as the work repays" },
  quiet: { short: "q", help: "Print no summary, and no names of reformatted files" },
} as const;

type Flags = Values<typeof options>;

export default defineCommand({
  operands: "[PATH...]",
  description: `Formats files in place, as buildifier does. A folder is searched for Bazel and Starlark files;
with no path, the current folder is. \`-\` formats standard input to standard output.
With --check or --diff, the exit status is 1 if a file is not formatted.`,
  options,
  examples: [
    ["larkit fmt", "Format everything below this folder"],
    ["larkit fmt --check", "Fail in CI if a file is not formatted"],
    ["larkit fmt --diff app/BUILD", "See what would change"],
    ["larkit fmt --stdin-filename app/BUILD", "Format an editor's buffer"],
  ],
  run(paths, flags, terminal) {
    const finder = new Finder(flags.config);
    const stdinName = flags["stdin-filename"];
    if (!paths.includes("-") && stdinName === undefined) return formatFiles(finder, paths, flags, terminal);
    if (paths.some((path) => path !== "-"))
      throw new Failure("standard input cannot be formatted together with paths");
    return formatStandardInput(finder.locate(stdinName ?? "<stdin>"), flags, terminal);
  },
});

function jobFor({ path, folder, name, settings }: FoundFile, { type, diff, check }: Flags): FormatJob {
  const wanted = diff ? "diff" : check ? "verdict" : "text";
  return {
    path,
    settings: settings.formatSettings(folder, name, type === "auto" ? undefined : type),
    wanted,
  };
}

async function formatStandardInput(file: FoundFile, flags: Flags, terminal: Terminal): Promise<Status> {
  const problems = new Problems(terminal);
  const job = jobFor(file, flags);
  const source = await readStandardInput(file.path);
  const isExcluded = flags["stdin-filename"] !== undefined && file.settings.excludes(file.folder, file.name);
  const output = isExcluded
    ? null
    : problems.resultOf(
        attempt(() => formatSource(source, job)),
        file.path,
      );
  if (output === undefined) return problems.status;
  if (job.wanted === "text") terminal.out.write(output ?? source.text);
  else if (output !== null) showUnformatted(job, output, terminal);
  return job.wanted === "text" || output === null ? Status.Fine : Status.Found;
}

async function formatFiles(
  finder: Finder,
  paths: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<Status> {
  const threads = wholeNumber("--threads", flags.threads, 1);
  const problems = new Problems(terminal);
  const { files, excluded, failures } = finder.discover(paths.length > 0 ? paths : ["."]);
  for (const failure of failures) problems.fail(failure.message);

  const jobs = files.map((file) => jobFor(file, flags));
  const progress = new Progress(terminal.err, jobs.length);
  const outcomes = await runAll("format", jobs, { threads, onProgress: (done) => progress.update(done) });
  progress.clear();

  const unformatted: { job: FormatJob; output: string; version: Version }[] = [];
  let formatted = 0;
  jobs.forEach((job, index) => {
    const result = outcomes[index] && problems.resultOf(outcomes[index], job.path);
    if (result) unformatted.push({ job, ...result });
    else if (result === null) formatted++;
  });

  const writes = !flags.check && !flags.diff;
  let changed = writes ? 0 : unformatted.length;
  if (!writes) for (const { job, output } of unformatted) showUnformatted(job, output, terminal);
  await writeEach(writes ? unformatted : [], ({ job: { path }, output, version }) => {
    const written = attempt(() => replaceFile(path, output, version));
    problems.resultOf(written, path);
    if (written.status !== "done") return;
    changed++;
    if (!flags.quiet) terminal.out.write(`${printable(path)}\n`);
  });

  if (!flags.quiet) {
    const counts = [
      [changed, writes ? "reformatted" : "would be reformatted"],
      [formatted, "already formatted"],
      [excluded, "excluded"],
      [problems.count, "failed"],
    ] as const;
    const parts = counts
      .filter(([count]) => count > 0)
      .map(([count, what]) => `${plural(count, "file")} ${what}`);
    terminal.err.write(`${parts.join(", ") || "no Bazel or Starlark files found"}\n`);
  }
  return Math.max(problems.status, !writes && changed > 0 ? Status.Found : Status.Fine);
}

function showUnformatted({ path, wanted }: FormatJob, output: string, { out }: Terminal): void {
  out.write(wanted === "diff" ? renderDiff(output, out) : `${printable(path)}\n`);
}
