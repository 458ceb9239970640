/** The per-file work that threads can share. Jobs and results are plain data, and no task writes anything. */
import { SourceError, type Diagnostic } from "../text/diagnostic";
import { Failure } from "./failure";

/** Each thread makes a task once, so a task can keep what it learns from one file for the next. */
const TASKS = {
  format: async () => (await import("./format-task")).formatFile,
  edit: async () => (await import("./edit-task")).editTask(),
  lint: async () => (await import("./lint-task")).lintTask(),
};

export type TaskName = keyof typeof TASKS;
type TaskFunction<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type JobOf<Name extends TaskName> = Parameters<TaskFunction<Name>>[0];
export type ResultOf<Name extends TaskName> = ReturnType<TaskFunction<Name>>;
export type Task<Name extends TaskName> = (job: JobOf<Name>) => Outcome<ResultOf<Name>>;

export type Outcome<Result> =
  | { readonly status: "done"; readonly result: Result }
  | { readonly status: "invalid"; readonly diagnostic: Diagnostic }
  | { readonly status: "failed"; readonly message: string }
  | { readonly status: "crashed"; readonly stack: string };

export async function makeTask<Name extends TaskName>(name: Name): Promise<Task<Name>> {
  const work = (await TASKS[name]()) as (job: JobOf<Name>) => ResultOf<Name>;
  return (job) => attempt(() => work(job));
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
