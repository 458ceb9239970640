import { resolve } from "node:path";
import { placeOf } from "../../host/disk/folders";
import type { Replacement } from "../../host/disk/write";
import type { CustomRule, RuleChoice } from "../../lint/settings";
import type { BudgetOptions } from "../../starlark/budget";
import type { Diagnostic } from "../../text/diagnostic";
import type { Coverage } from "../../verify/coverage";
import { Baseline, type BaselineRequest } from "../baseline";
import { runJobs, selectFiles, writeChanges, type FileRequest, type Selection } from "../file-jobs";
import { reportFailure, resultOf, type Listener } from "../listener";
import type { Project } from "../project";
import type { Verified } from "../verify";
import { checkBorrowedNames, checkRuleNames, customRulesIn, lookedFor, needsGraph } from "./chosen-rules";
import { findingsOfChange } from "./dependents";
import { LINT_TASK, type LintJob, type LintResult } from "./lint-task";
import { loadLintExtras } from "./load-extras";
import { LoadGraph } from "./load-graph";
import { BranchChanges } from "./since";

export interface LintMode extends Pick<LintJob, "fixes" | "formatting"> {
  /** Whether the fixes are given as diffs. Otherwise they are written to the files on disk. */
  readonly previews: boolean;
  /** Gives further findings for the same report. */
  readonly verify?: (() => Verified) | undefined;
}

export interface LintRequest extends FileRequest, LintMode {
  /** These take the place of what the settings choose. */
  readonly rules: Partial<RuleChoice>;
  readonly limits: BudgetOptions;
  /** Only the files that changed since this git revision are taken, with the findings that they bring to others. */
  readonly since?: string | undefined;
  readonly baseline?: BaselineRequest;
}

export type FixedFile = Replacement & Pick<LintResult, "fixedCount" | "caveats">;

export interface Linted {
  /** The findings that neither the fixes nor the baseline took away. */
  readonly diagnostics: readonly Diagnostic[];
  readonly changes: readonly FixedFile[];
  /** How many files were checked, without those that failed. */
  readonly files: number;
  readonly baselined: number;
  readonly customRules: readonly CustomRule[];
  /** What `verify` covered, if it ran. */
  readonly coverage: Coverage | undefined;
}

export async function lintFiles(project: Project, request: LintRequest, listener: Listener): Promise<Linted> {
  const selection = selectFiles(project, request, listener);
  const baseline = new Baseline(project, request.baseline);
  const branch = changesOfBranch(project, request, listener);
  const all = jobsFor(project, selection, request);
  const customRules = customRulesIn(all);
  checkRuleNames(request.rules, customRules);
  checkBorrowedNames(project, listener);
  const planned = branch ? all.filter(({ path }) => branch.has(path)) : all;
  const jobs = needsGraph(planned) ? loadLintExtras().withGraph(project, planned, request.limits) : planned;

  const { findings, fixed, linted } = await lintEach(project, jobs, request, listener);
  if (branch) {
    const dependents = branch.dependentsAmong(all.filter(({ path }) => !branch.has(path)));
    const broken = await findingsOfChange(dependents, () => branch.earlier, { threads: request.threads });
    for (const diagnostics of broken.diagnostics) findings.push(diagnostics);
    for (const message of broken.failures) reportFailure(message, listener);
  }
  const changes = request.previews || request.unsaved ? fixed : await writeChanges(fixed, listener);
  const unwritten = fixed.length - changes.length;

  const verified = request.verify?.();
  const found = withFurther(findings.flat(), verified?.diagnostics ?? []);
  const wasLinted = lookedFor(baseline.updates ? seenInFull(project, jobs, linted) : [], request.rules);
  const { diagnostics, baselined } = baseline.apply(
    found,
    (entry, file) => wasLinted(entry, file) || verified?.isRenewed(entry, file) === true,
  );
  const files = findings.length - unwritten;
  return { diagnostics, changes, files, baselined, customRules, coverage: verified?.coverage };
}

function changesOfBranch(
  { checkout }: Project,
  { since, unsaved, paths }: LintRequest,
  listener: Listener,
): BranchChanges | null {
  if (since === undefined || unsaved) return null;
  const branch = new BranchChanges(checkout, since, paths);
  for (const note of branch.notes) listener.onNote(note);
  for (const { message } of branch.failuresBelow(paths)) reportFailure(message, listener);
  return branch;
}

function jobsFor(project: Project, { files }: Selection, request: LintRequest): LintJob[] {
  const { kind, rules, previews, fixes, formatting, limits } = request;
  const { reach } = project.checkout;
  return files.map(({ path, text, folder, name, settings }) => ({
    path,
    text,
    format: settings.formatSettings(folder, name, kind),
    lint: settings.lintSettings(folder, name, rules, kind),
    place: placeOf(folder, name),
    wanted: previews ? "diff" : "text",
    fixes,
    formatting,
    limits,
    reach,
  }));
}

interface Results {
  /** There is one list for each file that was checked. */
  readonly findings: (readonly Diagnostic[])[];
  readonly fixed: FixedFile[];
  /** The paths of the files on which the rules ran. */
  readonly linted: Set<string>;
}

async function lintEach(
  project: Project,
  jobs: readonly LintJob[],
  request: FileRequest,
  listener: Listener,
): Promise<Results> {
  const results: Results = { findings: [], fixed: [], linted: new Set() };
  for (const { job, outcome } of await runJobs(project, LINT_TASK, jobs, request, listener)) {
    if (outcome.status === "invalid") {
      // A syntax error is a finding like any other, so that every report format shows it.
      results.findings.push([outcome.diagnostic]);
      continue;
    }
    const result = resultOf(outcome, job.path, listener);
    if (!result) continue;
    const { diagnostics, change, fixedCount, caveats } = result;
    results.linted.add(job.path);
    results.findings.push(diagnostics);
    if (change) results.fixed.push({ path: job.path, ...change, fixedCount, caveats });
  }
  return results;
}

/** Adds those of the further findings that do not repeat one of the first. */
export function withFurther(
  found: readonly Diagnostic[],
  further: readonly Diagnostic[],
): readonly Diagnostic[] {
  if (further.length === 0) return found;
  const reported = new Set(found.map(sameFinding));
  // A name that is not defined also stops its file from loading.
  const stopping = new Set(found.filter(({ rule }) => rule === "undefined-name").map(placeKey));
  const isNew = (each: Diagnostic): boolean =>
    !reported.has(sameFinding(each)) && !(each.rule === "load-error" && stopping.has(placeKey(each)));
  return [...found, ...further.filter(isNew)];
}

function placeKey({ path, line, column }: Diagnostic): string {
  return [path, line, column].join("\0");
}

/** The linter and `verify` both find some mistakes, and mark a load that fails in different ways. */
function sameFinding({ path, line, column, rule }: Diagnostic): string {
  const isLoad = rule === "missing-loaded-file" || rule === "load-error";
  return (isLoad ? [path, line] : [path, line, column, rule]).join("\0");
}

/** Gives the jobs whose files were linted, and load nothing that is out of sight or failed. */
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
