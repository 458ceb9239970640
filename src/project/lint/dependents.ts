/** The findings that a change brings to files that it does not touch. */
import { runAll, type PoolOptions } from "../../host/threads/pool";
import type { Diagnostic } from "../../text/diagnostic";
import { LINT_TASK, type EarlierFiles, type LintJob } from "./lint-task";

/** Lints each file beside the other files as they are and as they were, and gives what only the first finds. */
export async function findingsOfChange(
  files: readonly LintJob[],
  earlier: () => EarlierFiles,
  options: PoolOptions,
): Promise<{ diagnostics: Diagnostic[][]; failures: string[] }> {
  const failures: string[] = [];
  const lint = async (jobs: readonly LintJob[]): Promise<(readonly Diagnostic[])[]> =>
    (await runAll(LINT_TASK, jobs, options)).map((outcome) => {
      if (outcome.status === "crashed") throw Object.assign(new Error(), { stack: outcome.stack });
      if (outcome.status === "failed") failures.push(outcome.message);
      // A file that does not parse did not parse before.
      return outcome.status === "done" ? outcome.result.diagnostics : [];
    });

  const jobs = files.map((job): LintJob => ({ ...job, fixes: "none", formatting: "ignore" }));
  const today = await lint(jobs);
  const suspects = jobs.flatMap((job, index) => (today[index]?.length ? { job, found: today[index] } : []));
  if (suspects.length === 0) return { diagnostics: [], failures };
  const then = earlier();
  const before = await lint(suspects.map(({ job }) => ({ ...job, earlier: then })));
  const diagnostics = suspects.map(({ found }, index) => {
    const known = new Set(before[index]?.map(placeAndRule));
    return found.filter((diagnostic) => !known.has(placeAndRule(diagnostic)));
  });
  return { diagnostics: diagnostics.filter((each) => each.length > 0), failures: [...new Set(failures)] };
}

function placeAndRule({ line, column, rule }: Diagnostic): string {
  return `${line}:${column}:${rule}`;
}
