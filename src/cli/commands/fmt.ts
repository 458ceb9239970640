import { FORMAT_TASK, type FormatJob } from "../../project/format-task";
import { plural } from "../../text/spelling";
import { defineCommand, Status } from "../command";
import { FILE_OPTIONS, runJobs, selectFiles, writeChanges } from "../files";
import { rejectLabels } from "../options/arguments";
import { renderDiff } from "../reporters/diff";
import { Problems } from "../reporters/problems";
import { printable } from "../terminal";

export default defineCommand({
  operands: "[PATH...]",
  description: `Formats files in place, as buildifier does. A folder is searched for Bazel and Starlark files;
with no path, the current folder is. \`-\` formats standard input to standard output.
With --check or --diff, the exit status is 1 if a file is not formatted.`,
  options: {
    check: { help: "Change nothing; list the files that are not formatted" },
    diff: { help: "Change nothing; show what would change" },
    ...FILE_OPTIONS,
    quiet: { short: "q", help: "Print no summary, and no names of reformatted files" },
  },
  examples: [
    ["larkit fmt", "Format everything below this folder"],
    ["larkit fmt --check", "Fail in CI if a file is not formatted"],
    ["larkit fmt --diff app/BUILD", "See what would change"],
    ["larkit fmt --stdin-filename app/BUILD", "Format an editor's buffer"],
  ],
  async run(paths, flags, terminal, project) {
    const { out, err } = terminal;
    rejectLabels(paths);
    const problems = new Problems(terminal);
    const { files, excluded, standardInput, forcedKind } = await selectFiles(project, paths, flags, problems);
    const wanted = flags.diff ? "diff" : flags.check ? "verdict" : "text";
    const jobs = files.map(({ path, text, folder, name, settings }): FormatJob => {
      return { path, text, format: settings.formatSettings(folder, name, forcedKind), wanted };
    });
    const results = (await runJobs(FORMAT_TASK, jobs, flags, terminal)).map(({ path, outcome }) => ({
      path,
      change: problems.resultOf(outcome, path),
    }));
    let changes = results.flatMap(({ path, change }) => (change ? { path, ...change } : []));

    if (wanted !== "text") {
      for (const { path, output } of changes)
        out.write(wanted === "diff" ? renderDiff(output, out) : `${printable(path)}\n`);
    } else if (standardInput === undefined) {
      changes = await writeChanges(changes, problems);
      if (!flags.quiet) out.write(changes.map(({ path }) => `${printable(path)}\n`).join(""));
    } else if (problems.count === 0) {
      out.write(changes[0]?.output ?? standardInput);
    }

    if (!flags.quiet && standardInput === undefined) {
      const counts = [
        [changes.length, wanted === "text" ? "reformatted" : "would be reformatted"],
        [results.filter(({ change }) => change === null).length, "already formatted"],
        [excluded, "excluded"],
        [problems.count, "failed"],
      ] as const;
      const parts = counts
        .filter(([count]) => count > 0)
        .map(([count, what]) => `${plural(count, "file")} ${what}`);
      err.write(`${parts.join(", ") || "no Bazel or Starlark files found"}\n`);
    }
    return Math.max(problems.status, wanted !== "text" && changes.length > 0 ? Status.Found : Status.Fine);
  },
});
