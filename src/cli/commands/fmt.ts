import { formatFiles, type Formatted } from "../../project/format";
import type { Wanted } from "../../project/format-task";
import { plural } from "../../text/spelling";
import { defineCommand, Status } from "../command";
import { FILE_OPTIONS, fileRequestFrom } from "../options/files";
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
    const problems = new Problems(terminal);
    const request = await fileRequestFrom(paths, flags);
    const wanted = wantedBy(flags);
    const formatted = await formatFiles(project, { ...request, wanted }, problems);
    const { changes } = formatted;
    const { unsaved } = request;

    if (wanted === "diff") {
      for (const { output } of changes) out.write(renderDiff(output, out));
    } else if (wanted === "text" && unsaved) {
      if (problems.count === 0) out.write(changes[0]?.output ?? unsaved.text);
    } else if (wanted === "verdict" || !flags.quiet) {
      out.write(changes.map(({ path }) => `${printable(path)}\n`).join(""));
    }
    if (!flags.quiet && !unsaved) err.write(renderCounts(formatted, wanted, problems.count));
    return Math.max(problems.status, wanted !== "text" && changes.length > 0 ? Status.Found : Status.Fine);
  },
});

function wantedBy({ diff, check }: { readonly diff?: true; readonly check?: true }): Wanted {
  if (diff) return "diff";
  return check ? "verdict" : "text";
}

function renderCounts({ changes, unchanged, excluded }: Formatted, wanted: Wanted, failed: number): string {
  const counts = [
    [changes.length, wanted === "text" ? "reformatted" : "would be reformatted"],
    [unchanged, "already formatted"],
    [excluded, "excluded"],
    [failed, "failed"],
  ] as const;
  const parts = counts
    .filter(([count]) => count > 0)
    .map(([count, what]) => `${plural(count, "file")} ${what}`);
  return `${parts.join(", ") || "no Bazel or Starlark files found"}\n`;
}
