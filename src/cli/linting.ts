/** The options and the report that `lint` and `check` share. */
import { lintFiles, type LintMode } from "../project/lint/lint";
import type { Project } from "../project/project";
import { Status, type Values } from "./command";
import { wholeNumber } from "./options/arguments";
import { VERSION_OPTION } from "./options/bazel-version";
import { choiceFrom, RULE_OPTIONS } from "./options/choosing-rules";
import { FILE_OPTIONS, fileRequestFrom } from "./options/files";
import { LIMIT_OPTIONS, limitsFrom } from "./options/limits";
import { baselineFrom, REPORT_OPTIONS } from "./options/report-options";
import { renderDiff } from "./reporters/diff";
import { writeReport } from "./reporters/formats";
import { Problems } from "./reporters/problems";
import { renderCoverage, renderSummary, summarize } from "./reporters/summary";
import type { Terminal } from "./terminal";

export const LINT_OPTIONS = {
  ...RULE_OPTIONS,
  since: {
    value: "REV",
    help: "Take only the files that changed since this git revision, and what they break",
  },
  ...REPORT_OPTIONS,
  ...FILE_OPTIONS,
  ...VERSION_OPTION,
  ...LIMIT_OPTIONS,
} as const;

export async function runLint(
  project: Project,
  paths: readonly string[],
  flags: Values<typeof LINT_OPTIONS>,
  mode: LintMode,
  terminal: Terminal,
): Promise<Status> {
  const { out, err } = terminal;
  const maxWarnings = wholeNumber("--max-warnings", flags["max-warnings"], 0) ?? 0;
  const request = {
    ...mode,
    limits: limitsFrom(flags),
    rules: choiceFrom(flags),
    since: flags.since,
    baseline: baselineFrom(flags),
    ...(await fileRequestFrom(paths, flags)),
  };
  const problems = new Problems(terminal);
  const { diagnostics, changes, files, baselined, customRules, coverage } = await lintFiles(
    project,
    request,
    problems,
  );

  const piped = mode.fixes === "none" ? undefined : request.unsaved;
  if (mode.previews) for (const { output } of changes) out.write(renderDiff(output, out));
  else if (piped) out.write(changes[0]?.output ?? piped.text);
  // Where standard output carries a diff or the fixed text, the findings go to standard error.
  const stream = mode.previews || piped ? err : out;

  const fixed = changes.reduce((sum, { fixedCount }) => sum + fixedCount, 0);
  const summary = {
    ...summarize(diagnostics, { files, fixed, baselined, failed: problems.count }),
    ...coverage,
  };
  writeReport(project, { diagnostics, summary, customRules }, flags, stream, err);
  for (const caveat of new Set(changes.flatMap(({ caveats }) => caveats))) terminal.note(caveat);
  if (!flags.quiet)
    err.write(renderSummary(summary, mode.previews) + (coverage ? renderCoverage(coverage) : ""));

  const fails = summary.errors > 0 || summary.warnings > maxWarnings || (mode.previews && changes.length > 0);
  return Math.max(problems.status, fails ? Status.Found : Status.Fine);
}
