import { existsSync } from "node:fs";
import { posix } from "node:path";
import { workbenchOf } from "../../project/workbench";
import { mend } from "../../refactor/refactorings/mend";
import { LimitError } from "../../starlark/limits";
import { SourceError } from "../../text/diagnostic";
import { blindSpotsOf } from "../../workspace/blind-spots";
import { Baseline } from "../baseline";
import { defineCommand, Status } from "../command";
import { wholeNumber } from "../options/arguments";
import { LOADING_FLAGS, rejectOtherFlags } from "../options/bazel-flags";
import { REPORT_OPTIONS } from "../options/report-options";
import { applyChanges } from "../plans";
import { writeReport } from "../reporters/formats";
import { reportBlindSpots } from "../reporters/loading";
import { renderCoverage, renderSummary, summarize } from "../reporters/summary";
import { printable } from "../terminal";
import { runVerify } from "../verifying";
import { openWorkspace, WORKSPACE_OPTIONS } from "../workspaces";

const OPTIONS = {
  "all-branches": { help: "Check the labels in every branch of each `select`" },
  "list-unchecked": { help: "Name each target that was not fully checked, and why" },
  fix: { help: "Mend what has one clear remedy, such as a file that is not exported" },
  "unsafe-fixes": { help: "Also widen visibility" },
  diff: { help: "Change nothing; show what the fixes would change" },
  ...REPORT_OPTIONS,
  ...WORKSPACE_OPTIONS,
} as const;

const FLAGS = [
  ["-c MODE, --cpu=CPU, --define=NAME=VALUE", "Decide conditions, as any other flag of a build does"],
  ["--platforms=LABEL", "Build for this platform, and not for the host"],
  ["--//package:flag=VALUE", "Set a Starlark flag"],
  ...LOADING_FLAGS,
] as const;

export default defineCommand({
  operands: "[PATTERN...]",
  description: `Finds what \`bazel build --nobuild\` would, with no Bazel and no network, and reports all of it at once.
With no pattern, it takes \`//...\`. What cannot be known offline is counted as not checked.`,
  options: OPTIONS,
  bazelFlags: FLAGS,
  examples: [
    ["larkit verify", "Is anything broken?"],
    ["larkit verify //app/... --config=release", "With the flags of a config"],
    ["larkit verify --all-branches --format github", "Annotate a pull request, for every platform"],
  ],
  async run(words, values, terminal, project) {
    const { out, err } = terminal;
    const maxWarnings = wholeNumber("--max-warnings", values["max-warnings"], 0) ?? Infinity;
    const baseline = new Baseline(values, project.checkout);
    try {
      const opened = openWorkspace(project, "build", words, values);
      const { operands, folder } = opened;
      rejectOtherFlags(opened.workspace.flags, FLAGS, OPTIONS, true);
      for (const note of values.quiet ? [] : operands.flatMap(adviceOnPath)) terminal.note(note);
      const patterns = operands.some((text) => !text.startsWith("-")) ? operands : ["//...", ...operands];
      const allBranches = values["all-branches"];
      const widens = values["unsafe-fixes"] === true;
      const mended =
        (values.fix ?? values.diff ?? widens)
          ? mend(workbenchOf(opened, opened.workspace), patterns, { folder, allBranches }, widens)
          : undefined;
      if (mended) await applyChanges(opened.files, mended.plan.changes, values.diff, terminal);
      const { workspace, count: fixed } = mended ?? { workspace: opened.workspace, count: 0 };
      const { coverage, gaps, files, isRenewed, ...found } = runVerify({ ...opened, workspace }, patterns, {
        allBranches,
      });
      const { diagnostics, baselined } = baseline.apply(found.diagnostics, isRenewed);
      const summary = {
        ...summarize(diagnostics, { files, fixed, baselined }),
        ...coverage,
        unseen: blindSpotsOf(workspace),
      };
      writeReport({ diagnostics, summary }, values, values.diff ? err : out, err);
      if (values["list-unchecked"])
        err.write(Array.from(gaps, ([{ label }, gap]) => `${printable(`${label.text}: ${gap}`)}\n`).join(""));
      if (!values.quiet)
        err.write(
          (files > 0 ? renderSummary(summary, values.diff === true, "package") : "") +
            renderCoverage(coverage),
        );
      const status =
        values.quiet && !values.strict ? Status.Fine : reportBlindSpots(workspace, values.strict, terminal);
      const fails =
        summary.errors > 0 ||
        (values.diff === true && fixed > 0) ||
        summary.warnings > maxWarnings ||
        (values.strict && gaps.size > 0);
      return fails ? Status.Found : status;
    } catch (error) {
      // A wrong .bazelrc, or a limit, is a finding like any other, so that every report format shows it.
      const diagnostic =
        error instanceof SourceError || error instanceof LimitError ? error.diagnostic : undefined;
      if (!diagnostic) throw error;
      const diagnostics = [diagnostic];
      writeReport(
        { diagnostics, summary: summarize(diagnostics, { files: 1, fixed: 0, baselined: 0 }) },
        values,
        out,
        err,
      );
      return Status.Found;
    }
  },
});

/** Those who have just run `fmt` or `lint` expect a folder to stand for all in it, but Bazel reads it as one target. */
function adviceOnPath(operand: string): string[] {
  if (/^[/@-]|:|\.\.\.$/.test(operand)) return [];
  const lead = `\`${operand}\` is read as one label, as in Bazel`;
  if (/(^|\/)BUILD(\.bazel)?$/.test(operand))
    return [`${lead}; \`${posix.dirname(operand).replace(/^\.$/, "")}:all\` is every rule of that file`];
  const isFolder = operand !== "" && existsSync(`${operand}/`);
  return isFolder ? [`${lead}; \`${posix.join(operand, "...")}\` is every rule below that folder`] : [];
}
