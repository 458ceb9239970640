/** The run that `lint` and `check` share. */
import { realpathSync } from "node:fs";
import { placeOf } from "../host/folders";
import { filesChangedSince } from "../host/git";
import { LINT_TASK, type LintJob } from "../host/lint-task";
import { loadLintExtras } from "../host/on-demand";
import { chooseRules } from "../lint/rule-set";
import { RULES } from "../lint/rules.generated";
import { PROVED_FIXES, WIDE_VISIBILITY } from "../lint/settings";
import type { Diagnostic } from "../text/diagnostic";
import { rejectLabels, wholeNumber } from "./arguments";
import { Baseline } from "./baseline";
import { checkRuleNames, choiceFrom, customRulesIn, lookedFor, RULE_OPTIONS } from "./choosing-rules";
import { Status, type Values } from "./command";
import { FILE_OPTIONS, runJobs, selectFiles, writeChanges, type FileChange } from "./files";
import { LIMIT_OPTIONS, limitsFrom } from "./limits";
import { Problems } from "./problems";
import { REPORT_OPTIONS } from "./report-options";
import { renderDiff } from "./reporters/diff";
import { writeReport } from "./reporters/formats";
import { renderCoverage, renderSummary, summarize } from "./reporters/summary";
import type { Terminal } from "./terminal";
import type { Verified } from "./verifying";

export const LINT_OPTIONS = {
  ...RULE_OPTIONS,
  since: { value: "REV", help: "Take only the files that changed since this git revision" },
  ...REPORT_OPTIONS,
  ...FILE_OPTIONS,
  ...LIMIT_OPTIONS,
} as const;

type LintFlags = Values<typeof LINT_OPTIONS>;
type LintMode = Pick<LintJob, "fixes" | "formatting"> & {
  readonly previews: boolean;
  /** Gives further findings for the same report. */
  readonly verify?: (() => Verified) | undefined;
};

export async function runLint(
  paths: readonly string[],
  flags: LintFlags,
  mode: LintMode,
  terminal: Terminal,
): Promise<Status> {
  const { out, err } = terminal;
  rejectLabels(paths);
  const maxWarnings = wholeNumber("--max-warnings", flags["max-warnings"], 0) ?? 0;
  const limits = limitsFrom(flags);
  const overrides = choiceFrom(flags);
  const problems = new Problems(terminal);
  const { files, standardInput, forcedKind } = await selectFiles(paths, flags, problems);
  const baseline = new Baseline(flags);
  const changed =
    flags.since === undefined || standardInput !== undefined
      ? null
      : filesChangedSince(flags.since, files[0]?.folder.path ?? ".");
  const all = files.map(({ path, text, folder, name, settings }): LintJob => ({
    path,
    text,
    format: settings.formatSettings(folder, name, forcedKind),
    lint: settings.lintSettings(folder, name, overrides, forcedKind),
    place: placeOf(folder, name),
    wanted: mode.previews ? "diff" : "text",
    fixes: mode.fixes,
    formatting: mode.formatting,
    limits,
  }));
  const customRules = customRulesIn(all);
  checkRuleNames(flags, customRules);
  const planned = changed ? all.filter(({ path }) => changed.has(realpathSync.native(path))) : all;
  const jobs = needsGraph(planned) ? loadLintExtras().withGraph(planned, limits) : planned;

  const unreached = problems.count;
  const found: Diagnostic[][] = [];
  const linted = new Set<string>();
  let changes: (FileChange & { fixedCount: number; caveats: readonly string[] })[] = [];
  for (const { path, outcome } of await runJobs(LINT_TASK, jobs, flags, terminal)) {
    // A syntax error is a finding like any other, so that every report format shows it.
    if (outcome.status === "invalid") found.push([outcome.diagnostic]);
    const result = outcome.status === "invalid" ? undefined : problems.resultOf(outcome, path);
    if (!result) continue;
    linted.add(path);
    found.push([...result.diagnostics]);
    if (result.change)
      changes.push({ path, ...result.change, fixedCount: result.fixedCount, caveats: result.caveats });
  }

  // Where standard output carries a diff or the fixed text, the findings go to standard error.
  const pipesText = standardInput !== undefined && mode.fixes !== "none";
  if (mode.previews) for (const { output } of changes) out.write(renderDiff(output, out));
  else if (pipesText) out.write(changes[0]?.output ?? standardInput);
  else changes = await writeChanges(changes, problems);
  const stream = mode.previews || pipesText ? err : out;

  const verified = mode.verify?.();
  const place = ({ path, line, column, rule }: Diagnostic): string => [path, line, column, rule].join("\0");
  const reported = new Set(verified && found.flat().map(place));
  found.push(verified?.diagnostics.filter((diagnostic) => !reported.has(place(diagnostic))) ?? []);
  const wasLinted = lookedFor(
    jobs.filter(({ path }) => linted.has(path)),
    flags,
  );
  const { diagnostics, baselined } = baseline.apply(
    found.flat(),
    (entry, file) => wasLinted(entry, file) || verified?.isRenewed(entry, file) === true,
  );
  const fixed = changes.reduce((sum, { fixedCount }) => sum + fixedCount, 0);
  const summary = {
    ...summarize(diagnostics, {
      files: jobs.length + unreached - problems.count,
      fixed,
      baselined,
      failed: problems.count,
    }),
    ...verified?.coverage,
  };
  writeReport({ diagnostics, summary, customRules }, flags, stream, err);
  for (const caveat of new Set(changes.flatMap(({ caveats }) => caveats))) terminal.note(caveat);
  if (!flags.quiet)
    err.write(renderSummary(summary, mode.previews) + (verified ? renderCoverage(verified.coverage) : ""));

  const fails = summary.errors > 0 || summary.warnings > maxWarnings || (mode.previews && changes.length > 0);
  return Math.max(problems.status, fails ? Status.Found : Status.Fine);
}

/** Whether a rule runs that reads the target graph, or has a fix that is proved on it. */
function needsGraph(jobs: readonly LintJob[]): boolean {
  const fixes = jobs.some((job) => job.fixes !== "none");
  const rules = RULES.filter(
    ({ name }) => name === WIDE_VISIBILITY || (fixes && PROVED_FIXES.includes(name)),
  );
  return [...new Set(jobs.map(({ lint }) => lint.choice))].some(
    (choice) => chooseRules(rules, choice).length > 0,
  );
}
