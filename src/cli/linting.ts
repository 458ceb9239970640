/** The run that `lint` and `check` share. */
import { realpathSync } from "node:fs";
import { placeOf } from "../host/folders";
import { filesChangedSince } from "../host/git";
import { Failure } from "../host/failure";
import type { LintJob } from "../host/lint-task";
import { RULES } from "../lint/rules.generated";
import { PRESETS, type RuleChoice } from "../lint/settings";
import type { Diagnostic } from "../text/diagnostic";
import { wholeNumber, wordList } from "./arguments";
import { applyBaseline } from "./baseline";
import { Status, type Values } from "./command";
import { FILE_OPTIONS, runJobs, selectFiles, writeChanges, type FileChange } from "./files";
import { Problems } from "./problems";
import { renderDiff } from "./reporters/diff";
import { FORMATS, renderReport } from "./reporters/formats";
import { renderStatistics, renderSummary, summarize } from "./reporters/summary";
import { printable, type Terminal } from "./terminal";

export const LINT_OPTIONS = {
  preset: { value: "P,...", repeats: true, help: "Run these presets, not those of the settings" },
  select: { value: "RULE,...", repeats: true, help: "Run just these rules" },
  ignore: { value: "RULE,...", repeats: true, help: "Do not run these rules" },
  format: { value: "FORMAT", choices: FORMATS, help: "Report as" },
  statistics: { help: "Count the findings of each rule, rather than list them" },
  "max-warnings": { value: "N", help: "Pass with up to this many warnings" },
  since: { value: "REV", help: "Take only the files that changed since this git revision" },
  baseline: { value: "FILE", help: "Report only the findings that are not in this file" },
  "update-baseline": { help: "Write today's findings to the baseline" },
  ...FILE_OPTIONS,
  quiet: { short: "q", help: "Print no summary" },
} as const;

export type LintFlags = Values<typeof LINT_OPTIONS>;
export type LintMode = Pick<LintJob, "fixes" | "formatting"> & { readonly previews: boolean };

export async function runLint(
  paths: readonly string[],
  flags: LintFlags,
  mode: LintMode,
  terminal: Terminal,
): Promise<Status> {
  const { out, err } = terminal;
  const maxWarnings = wholeNumber("--max-warnings", flags["max-warnings"], 0) ?? 0;
  const overrides = choiceFrom(flags);
  const problems = new Problems(terminal);
  const { files, standardInput, forcedKind } = await selectFiles(paths, flags, problems);
  const baseline = applyBaseline(flags);
  const changed =
    flags.since === undefined || standardInput !== undefined
      ? null
      : filesChangedSince(flags.since, files[0]?.folder.path ?? ".");
  const jobs = files
    .filter(({ path }) => !changed || changed.has(realpathSync.native(path)))
    .map(({ path, text, folder, name, settings }): LintJob => ({
      path,
      text,
      format: settings.formatSettings(folder, name, forcedKind),
      lint: settings.lintSettings(folder, name, overrides, forcedKind),
      place: placeOf(folder, name),
      wanted: mode.previews ? "diff" : "text",
      fixes: mode.fixes,
      formatting: mode.formatting,
    }));

  const found: Diagnostic[][] = [];
  const linted = new Set<string>();
  let changes: (FileChange & { fixedCount: number; caveats: readonly string[] })[] = [];
  for (const { path, outcome } of await runJobs("lint", jobs, flags, terminal)) {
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

  const { diagnostics, baselined } = baseline(
    found.flat(),
    jobs.filter(({ path }) => linted.has(path)),
  );
  const fixed = changes.reduce((sum, { fixedCount }) => sum + fixedCount, 0);
  const summary = summarize(diagnostics, { files: jobs.length, fixed, baselined });
  const format = flags.format ?? "text";
  if (flags.statistics) (format === "text" ? stream : err).write(renderStatistics(diagnostics));
  if (!flags.statistics || format !== "text")
    for (const chunk of renderReport(format, { diagnostics, summary }, stream)) stream.write(chunk);
  for (const caveat of new Set(changes.flatMap(({ caveats }) => caveats)))
    err.write(`note: ${printable(caveat)}\n`);
  if (!flags.quiet) err.write(renderSummary(summary, mode.previews));

  const fails = summary.errors > 0 || summary.warnings > maxWarnings || (mode.previews && changes.length > 0);
  return Math.max(problems.status, fails ? Status.Found : Status.Fine);
}

function choiceFrom(flags: LintFlags): Partial<RuleChoice> {
  const names = RULES.map(({ name }) => name);
  if (flags.select !== undefined && flags.preset !== undefined)
    throw new Failure("give either `--select` or `--preset`");
  const presets = wordList("preset", flags.preset, PRESETS);
  return {
    select: wordList("rule", flags.select, names),
    ignore: wordList("rule", flags.ignore, names),
    ...(presets && { presets }),
  };
}
