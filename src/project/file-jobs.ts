/** What every job on files shares: choosing them, running a task on each, and writing them back. */
import { dirname } from "node:path";
import type { FileKind } from "../bazel/file-kinds";
import type { Input } from "../host/disk/read";
import { replaceAll, type Replacement } from "../host/disk/write";
import type { Outcome, Task } from "../host/threads/tasks";
import { runCached } from "./cached-jobs";
import { discover } from "./discover";
import { reportFailure, resultOf, type Listener } from "./listener";
import type { FoundFile, Project } from "./project";

/** A text that is not on disk, such as standard input or an editor's buffer. */
export interface UnsavedText {
  readonly text: string;
  /** The file that the text stands for, if there is one. */
  readonly path?: string | undefined;
}

export interface FileRequest {
  /** The files, and the folders to search. */
  readonly paths: readonly string[];
  /** This is taken in place of the paths. */
  readonly unsaved?: UnsavedText | undefined;
  /** Every file is treated as this kind, whatever its name. */
  readonly kind?: FileKind | undefined;
  readonly threads?: number | undefined;
}

export interface Selection {
  readonly files: readonly (FoundFile & Input)[];
  /** How many files were named, but are excluded by the settings. */
  readonly excluded: number;
}

export const UNNAMED_INPUT = "<stdin>";

export function selectFiles(
  project: Project,
  { paths, unsaved }: FileRequest,
  listener: Listener,
): Selection {
  if (unsaved) return selectUnsaved(project, unsaved);
  const { files, excluded, failures } = discover(project, paths);
  for (const { message } of failures) reportFailure(message, listener);
  if (files.length + excluded === 0 && [...project.checkout.passedOver.values()].includes("outside"))
    reportFailure("no file was looked at, and some were passed over", listener);
  return { files, excluded };
}

function selectUnsaved(project: Project, { text, path }: UnsavedText): Selection {
  if (path !== undefined) project.checkout.allowWithSurroundings(dirname(path));
  const file = project.locate(path ?? UNNAMED_INPUT);
  if (path !== undefined && file.settings.excludes(file.folder, file.name)) return { files: [], excluded: 1 };
  return { files: [{ ...file, text }], excluded: 0 };
}

/** Runs a task, with the cache, and pairs each job with its outcome. */
export function runJobs<Job, Result>(
  project: Project,
  task: Task<Job, Result>,
  jobs: readonly Job[],
  { threads, paths }: FileRequest,
  listener: Listener,
): Promise<{ job: Job; outcome: Outcome<Result> }[]> {
  return withProgress(jobs, listener, (onProgress) =>
    runCached(project, task, jobs, { threads, paths, onProgress }),
  );
}

/** Tells the listener how far a run has come, and pairs each job with its outcome. */
export async function withProgress<Job, Result>(
  jobs: readonly Job[],
  listener: Listener,
  run: (onProgress: (done: number) => void) => Promise<Outcome<Result>[]>,
): Promise<{ job: Job; outcome: Outcome<Result> }[]> {
  const progress = listener.startProgress?.(jobs.length);
  const outcomes = await run((done) => progress?.update(done));
  progress?.clear();
  return outcomes.map((outcome, index) => ({ job: jobs[index] as Job, outcome }));
}

/** Gives back the changes that were written. A file that fails stops no other. */
export async function writeChanges<T extends Replacement>(
  changes: readonly T[],
  listener: Listener,
): Promise<T[]> {
  const outcomes = await replaceAll(changes);
  return changes.filter(({ path }, index) => {
    const outcome = outcomes[index];
    if (outcome) resultOf(outcome, path, listener);
    return outcome?.status === "done";
  });
}
