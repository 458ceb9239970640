/** The per-file work that threads can share. Jobs and results are plain data, and no task writes anything. */
import { LimitError } from "../../starlark/limits";
import { SourceError, type Diagnostic } from "../../text/diagnostic";
import type { Witness } from "../cache/witness";
import type { Folders } from "../disk/folders";
import { Failure } from "../failure";

export interface Task<Job, Result> {
  /** A worker finds the task by this name. */
  readonly name: string;
  /** Each thread takes memory, and together they must stay under a gigabyte. */
  readonly mostThreads: number;
  /** Each thread starts a task once, so a task can keep what it learns from one file for the next. */
  readonly start: (queue: Queue<Job>) => (job: Job) => Result;
  /** A task has this if its results may be kept from run to run. It must then read only through the witness. */
  readonly keeping?: Keeping<Job, Result>;
}

export interface Keeping<Job, Result> {
  /** Spells all of a job that its result depends on. It gives null for a job whose result is never kept. */
  describe(job: Job): string | null;
  mayKeep(job: Job, result: Result): boolean;
}

/** All the jobs of a run, for a task that knows a better order than theirs. */
export interface Queue<Job> {
  readonly jobs: readonly Job[];
  /** This is there if the results are to be kept. */
  readonly witness?: Witness | undefined;
  /** The main thread has listed these folders already. */
  readonly folders?: Folders | undefined;
  /** Does nothing if some thread has begun that job. */
  doNow(index: number): void;
}

export type Outcome<Result> =
  | { readonly status: "done"; readonly result: Result }
  | { readonly status: "invalid"; readonly diagnostic: Diagnostic }
  | { readonly status: "failed"; readonly message: string }
  | { readonly status: "crashed"; readonly stack: string };

/** Turns whatever one file throws into data, so that it never stops the others. Only a limit on the whole run does. */
export function attempt<Result>(work: () => Result): Outcome<Result> {
  try {
    return { status: "done", result: work() };
  } catch (error) {
    if (error instanceof LimitError) throw error;
    if (error instanceof SourceError) return { status: "invalid", diagnostic: error.diagnostic };
    if (error instanceof Failure) return { status: "failed", message: error.message };
    return { status: "crashed", stack: (error as Error).stack ?? String(error) };
  }
}
