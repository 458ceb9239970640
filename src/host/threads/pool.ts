/**
 * Runs one task over many files. This thread works too, and all threads take the next jobs from one shared
 * counter, so a worker that starts late or dies costs nothing but its share.
 */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import type { Fact } from "../cache/facts";
import { Witness, type Basis } from "../cache/witness";
import type { Folders } from "../disk/folders";
import { loadOnDemand } from "../on-demand";
import { attempt, type Outcome, type Queue, type Task } from "./tasks";

export interface Assignment<Job> {
  readonly task: string;
  readonly jobs: readonly Job[];
  /** The index of the next job that no thread has taken. */
  readonly next: Int32Array;
  /** This says for each job whether a thread has begun it. A task may begin one out of turn. */
  readonly begun: Uint8Array;
  /** How many jobs a thread takes at once. Files that lie together load the same files. */
  readonly batch: number;
  readonly wantsBasis: boolean;
}

export type Report<Result> = (readonly [index: number, outcome: Outcome<Result>, basis: Basis])[];

export interface PoolOptions {
  /** How many threads to use in all. The default is as many as the work repays. */
  readonly threads?: number | undefined;
  readonly onProgress?: ((done: number) => void) | undefined;
  /** This hears what each outcome rests on, where that is known. */
  readonly onBasis?: (index: number, outcome: Outcome<unknown>, basis: readonly Fact[]) => void;
  readonly folders?: Folders | undefined;
  readonly workerPath?: string;
}

/** A worker must start and warm up its own copy of the code, which takes about as long as this many files. */
const FILES_PER_THREAD = 400;
/** In a shorter run, V8's optimising compiler keeps one core busy to the end. */
const FILES_TO_OUTLAST_COMPILER = 7500;
const BATCHES_PER_THREAD = 40;
const LARGEST_BATCH = 250;
/** How long a thread works before it reports, or listens for reports. */
const SLICE_MS = 50;

export function threadsFor(files: number, cores: number, most: number): number {
  const free = files < FILES_TO_OUTLAST_COMPILER ? cores - 1 : cores;
  return Math.max(1, Math.min(free, most, Math.floor(files / FILES_PER_THREAD)));
}

/** The outcomes are in the order of the jobs. */
export async function runAll<Job, Result>(
  task: Task<Job, Result>,
  jobs: readonly Job[],
  { threads, onProgress, onBasis, folders, workerPath = join(__dirname, "worker.js") }: PoolOptions = {},
): Promise<Outcome<Result>[]> {
  const helpers =
    Math.min(threads ?? threadsFor(jobs.length, availableParallelism(), task.mostThreads), jobs.length) - 1;
  const batch = Math.min(
    LARGEST_BATCH,
    Math.ceil(jobs.length / (BATCHES_PER_THREAD * Math.max(1, helpers + 1))),
  );
  const next = new Int32Array(new SharedArrayBuffer(4));
  const begun = new Uint8Array(new SharedArrayBuffer(jobs.length));
  const assignment = { task: task.name, jobs, next, begun, batch, wantsBasis: onBasis !== undefined };
  const outcomes = new Map<number, Outcome<Result>>();
  let finish = (): void => undefined;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const record = (report: Report<Result>): void => {
    for (const [index, outcome, basis] of report) {
      outcomes.set(index, outcome);
      if (basis) onBasis?.(index, outcome, basis);
    }
    onProgress?.(outcomes.size);
    if (outcomes.size === jobs.length) finish();
  };

  const workers = helpers > 0 ? startWorkers(helpers, workerPath, assignment) : [];
  const exits = workers.map((worker) => {
    // The jobs of a worker that dies are done again below.
    worker.on("message", record).on("error", () => undefined);
    return new Promise((resolve) => worker.once("exit", resolve));
  });
  const share = new Share(task, assignment, folders);
  for (let report = share.workSlice(); report; report = share.workSlice()) {
    record(report);
    if (workers.length > 0) await new Promise(setImmediate);
  }
  await Promise.race([finished, Promise.all(exits)]);
  for (const worker of workers) void worker.terminate();
  return jobs.map((job, index) => outcomes.get(index) ?? share.outcomeOf(job));
}

/** One thread's part in an assignment. */
export class Share<Job, Result> implements Queue<Job> {
  readonly jobs: readonly Job[];
  readonly witness: Witness | undefined;
  private readonly work: (job: Job) => Result;
  private report: Report<Result> = [];

  constructor(
    task: Task<Job, Result>,
    private readonly assignment: Assignment<Job>,
    readonly folders?: Folders,
  ) {
    this.jobs = assignment.jobs;
    this.witness = assignment.wantsBasis ? new Witness() : undefined;
    this.work = task.start(this);
  }

  /** Takes and does jobs for a short while. Gives null when none is left. */
  workSlice(): Report<Result> | null {
    const { next, batch } = this.assignment;
    const deadline = Date.now() + SLICE_MS;
    this.report = [];
    do {
      const first = Atomics.add(next, 0, batch);
      if (first >= this.jobs.length) return this.report.length > 0 ? this.report : null;
      for (let index = first; index < first + batch; index++) this.doNow(index);
    } while (Date.now() < deadline);
    return this.report;
  }

  doNow(index: number): void {
    const job = this.jobs[index];
    if (job === undefined || Atomics.exchange(this.assignment.begun, index, 1) === 1) return;
    const work = (): Outcome<Result> => this.outcomeOf(job);
    const [outcome, basis] = this.witness?.during(work) ?? [work(), null];
    this.report.push([index, outcome, basis]);
  }

  outcomeOf(job: Job): Outcome<Result> {
    return attempt(() => this.work(job));
  }
}

function startWorkers(count: number, path: string, workerData: Assignment<unknown>): Worker[] {
  // By default each thread's heap may grow to four times what it holds.
  (loadOnDemand("node:v8") as typeof import("node:v8")).setFlagsFromString("--heap-growing-percent=50");
  const threads = loadOnDemand("node:worker_threads") as typeof import("node:worker_threads");
  return Array.from({ length: count }, () => new threads.Worker(path, { workerData }));
}
