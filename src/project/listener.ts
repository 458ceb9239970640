import type { Outcome } from "../host/threads/tasks";

/** Why one file could not be processed. */
export type Problem = Exclude<Outcome<never>, { status: "done" }>;

/** Hears what a job has to say while it runs. The job goes on after each of these, and returns its result as data. */
export interface Listener {
  onProblem(problem: Problem, path?: string): void;
  onNote(message: string): void;
  /** A job calls this before it works through that many files. */
  startProgress?(total: number): { update(done: number): void; clear(): void };
}

/** Gives the outcome's result, or undefined after telling the listener why there is none. */
export function resultOf<Result>(
  outcome: Outcome<Result>,
  path: string,
  listener: Listener,
): Result | undefined {
  if (outcome.status === "done") return outcome.result;
  listener.onProblem(outcome, path);
  return undefined;
}

export function reportFailure(message: string, listener: Listener): void {
  listener.onProblem({ status: "failed", message });
}
