/** The per-file work that threads can share. Jobs and results are plain data, and no task writes anything. */
import { SourceError, type Diagnostic } from "../text/diagnostic";
import { Failure } from "./failure";
import { formatFile } from "./format-task";

const TASKS = { format: formatFile };

export type TaskName = keyof typeof TASKS;
export type JobOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type ResultOf<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;

export type Outcome<Result> =
  | { readonly status: "done"; readonly result: Result }
  | { readonly status: "invalid"; readonly diagnostic: Diagnostic }
  | { readonly status: "failed"; readonly message: string }
  | { readonly status: "crashed"; readonly stack: string };

export function runTask<Name extends TaskName>(name: Name, job: JobOf<Name>): Outcome<ResultOf<Name>> {
  const task = TASKS[name] as (job: JobOf<Name>) => ResultOf<Name>;
  return attempt(() => task(job));
}

/** Turns whatever one file throws into data, so that it never stops the others. */
export function attempt<Result>(work: () => Result): Outcome<Result> {
  try {
    return { status: "done", result: work() };
  } catch (error) {
    if (error instanceof SourceError) return { status: "invalid", diagnostic: error.diagnostic };
    if (error instanceof Failure) return { status: "failed", message: error.message };
    return { status: "crashed", stack: (error as Error).stack ?? String(error) };
  }
}
