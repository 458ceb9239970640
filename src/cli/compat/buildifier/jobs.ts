import { posix, sep } from "node:path";
import { fileKindOf } from "../../../bazel/file-kinds";
import { placeOf } from "../../../host/disk/folders";
import type { Input } from "../../../host/disk/read";
import type { Outcome } from "../../../host/threads/tasks";
import { runCached } from "../../../project/cached-jobs";
import { FORMAT_TASK, type FormatJob } from "../../../project/format-task";
import type { LintResult } from "../../../project/lint/lint-task";
import type { Project } from "../../../project/project";
import type { Plan } from "./options";

/** Of our own settings, only `lineEndings` applies here. */
export async function processAll(
  project: Project,
  inputs: readonly Input[],
  plan: Plan,
  paths: readonly string[],
): Promise<Outcome<LintResult>[]> {
  const { checkout, settings } = project;
  const jobs = inputs.map((input) => {
    const shown = plan.config.path ?? input.path;
    const { folder, name } = checkout.folders.split(shown);
    const job: FormatJob = {
      ...input,
      wanted: plan.mode === "check" ? "verdict" : "text",
      format: {
        kind: plan.kind ?? fileKindOf(shown, plan.release),
        buildtools: plan.release,
        tables: plan.tables,
        lineEndings: settings.ownSettingsIn(folder).lineEndings(folder, name) ?? "lf",
        packagePath: posix.dirname(posix.normalize(shown.replaceAll(sep, "/"))).replace(/^\.$/, ""),
        disabledRewrites: plan.disabledRewrites,
      },
    };
    const hasPath = input.text === undefined || plan.config.path !== undefined;
    return { job, place: () => (hasPath ? placeOf(folder, name) : null) };
  });

  if (plan.lint === "off") {
    const outcomes = await runCached(
      project,
      FORMAT_TASK,
      jobs.map(({ job }) => job),
      { paths },
    );
    return outcomes.map((outcome) =>
      outcome.status === "done"
        ? { ...outcome, result: { diagnostics: [], change: outcome.result, fixedCount: 0, caveats: [] } }
        : outcome,
    );
  }
  const choice = (await import("./warnings")).ruleChoice(plan.warnings, plan.release);
  const { LINT_TASK } = await import("../../../project/lint/lint-task");
  const { reach } = checkout;
  const fixes = plan.lint === "fix" ? "all" : "none";
  return runCached(
    project,
    LINT_TASK,
    jobs.map(({ job, place }) => {
      const lint = {
        kind: job.format.kind,
        buildtools: plan.release,
        tables: plan.tables,
        choice,
        dialect: "auto",
        globals: undefined,
      } as const;
      return { ...job, lint, place: place(), reach, fixes, formatting: "apply" };
    }),
    { paths },
  );
}
