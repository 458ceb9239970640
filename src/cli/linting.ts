/** The run that `lint` and `check` share. */
import { resolve } from "node:path";
import { placeOf } from "../host/disk/folders";
import { chooseRules } from "../lint/rule-set";
import { RULES } from "../lint/rules.generated";
import { PROVED_FIXES, WIDE_VISIBILITY } from "../lint/settings";
import { findingsOfChange } from "../project/lint/dependents";
import { LINT_TASK, type LintJob } from "../project/lint/lint-task";
import { loadLintExtras } from "../project/lint/load-extras";
import { LoadGraph } from "../project/lint/load-graph";
import { BranchChanges } from "../project/lint/since";
import type { Project } from "../project/project";
import type { Diagnostic } from "../text/diagnostic";
import { Baseline } from "./baseline";
import { Status, type Values } from "./command";
import { FILE_OPTIONS, runJobs, selectFiles, writeChanges, type FileChange } from "./files";
import { rejectLabels, wholeNumber } from "./options/arguments";
import { checkRuleNames, choiceFrom, customRulesIn, lookedFor, RULE_OPTIONS } from "./options/choosing-rules";
import { LIMIT_OPTIONS, limitsFrom } from "./options/limits";
import { REPORT_OPTIONS } from "./options/report-options";
import { renderDiff } from "./reporters/diff";
import { writeReport } from "./reporters/formats";
import { Problems } from "./reporters/problems";
import { renderCoverage, renderSummary, summarize } from "./reporters/summary";
import type { Terminal } from "./terminal";
import type { Verified } from "./verifying";

export const LINT_OPTIONS = {
  ...RULE_OPTIONS,
  since: {
    value: "REV",
    help: "Take only the files that changed since this git revision, and what they break",
  },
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
  project: Project,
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
  const { files, standardInput, forcedKind } = await selectFiles(project, paths, flags, problems);
  const baseline = new Baseline(flags, project.checkout);
  const { checkout } = project;
  const roots = paths.length > 0 ? paths : ["."];
  const changed =
    flags.since === undefined || standardInput !== undefined
      ? null
      : new BranchChanges(checkout, flags.since, roots);
  for (const note of changed?.notes ?? []) terminal.note(note);
  for (const { message } of changed?.failuresBelow(roots) ?? []) problems.fail(message);
  const { reach } = checkout;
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
    reach,
  }));
  const customRules = customRulesIn(all);
  checkRuleNames(flags, customRules);
  const planned = changed ? all.filter(({ path }) => changed.has(path)) : all;
  const jobs = needsGraph(planned) ? loadLintExtras().withGraph(project, planned, limits) : planned;

  const failedBefore = problems.count;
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

  const broken =
    changed &&
    (await findingsOfChange(
      changed.dependentsAmong(all.filter(({ path }) => !changed.has(path))),
      () => changed.earlier,
      {
        threads: wholeNumber("--threads", flags.threads, 1),
      },
    ));
  for (const each of broken?.diagnostics ?? []) found.push(each);
  for (const message of broken?.failures ?? []) problems.fail(message);

  // Where standard output carries a diff or the fixed text, the findings go to standard error.
  const pipesText = standardInput !== undefined && mode.fixes !== "none";
  if (mode.previews) for (const { output } of changes) out.write(renderDiff(output, out));
  else if (pipesText) out.write(changes[0]?.output ?? standardInput);
  else changes = await writeChanges(changes, problems);
  const stream = mode.previews || pipesText ? err : out;

  const verified = mode.verify?.();
  const reported = new Set(verified && found.flat().map(sameFinding));
  found.push(verified?.diagnostics.filter((diagnostic) => !reported.has(sameFinding(diagnostic))) ?? []);
  const wasLinted = lookedFor(flags["update-baseline"] ? seenInFull(project, jobs, linted) : [], flags);
  const { diagnostics, baselined } = baseline.apply(
    found.flat(),
    (entry, file) => wasLinted(entry, file) || verified?.isRenewed(entry, file) === true,
  );
  const fixed = changes.reduce((sum, { fixedCount }) => sum + fixedCount, 0);
  const summary = {
    ...summarize(diagnostics, {
      files:
        jobs.length +
        failedBefore -
        problems.count +
        (broken ? broken.diagnostics.length + broken.failures.length : 0),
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

/** The linter and `verify` both find some mistakes, and mark a load that fails in different ways. */
function sameFinding({ path, line, column, rule }: Diagnostic): string {
  const isLoad = rule === "missing-loaded-file" || rule === "load-error";
  return (isLoad ? [path, line] : [path, line, column, rule]).join("\0");
}

/** The jobs whose files were linted, and load nothing that is out of sight or failed. */
function seenInFull({ checkout }: Project, jobs: readonly LintJob[], linted: ReadonlySet<string>): LintJob[] {
  const done = jobs.filter(({ path }) => linted.has(path));
  const failed = new Set(jobs.filter(({ path }) => !linted.has(path)).map(({ path }) => resolve(path)));
  const isUnseen = (path: string): boolean => failed.has(path) || checkout.hiderOf(path) !== null;
  const blind = new LoadGraph(checkout).loadersOf(
    isUnseen,
    done.map(({ path }) => resolve(path)),
  );
  return done.filter(({ path }) => !blind.has(resolve(path)));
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
