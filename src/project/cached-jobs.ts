/** Runs a task on those files alone whose result is not known from an earlier run. */
import { cacheFolderPath, CacheFile } from "../host/cache/cache-folder";
import { digestOf } from "../host/cache/digest";
import { FactChecker } from "../host/cache/facts";
import { ResultStore } from "../host/cache/result-store";
import { Checkout } from "../host/disk/checkout";
import { runAll, type PoolOptions } from "../host/threads/pool";
import type { Outcome, Task } from "../host/threads/tasks";
import type { Project } from "./project";

export interface CachedOptions extends Pick<PoolOptions, "threads" | "onProgress"> {
  /** The paths that the user named. Runs that search the same folders share a file of the cache. */
  readonly paths: readonly string[];
}

/** The outcomes are in the order of the jobs. */
export async function runCached<Job, Result>(
  project: Project,
  task: Task<Job, Result>,
  jobs: readonly Job[],
  { paths, threads, onProgress }: CachedOptions,
): Promise<Outcome<Result>[]> {
  const options = { threads, onProgress, folders: project.checkout.folders };
  const { keeping } = task;
  const folder = keeping && cacheFolderOf(project);
  const descriptions = folder ? jobs.map((job) => keeping.describe(job)) : [];
  if (!folder || descriptions.every((each) => each === null)) return runAll(task, jobs, options);

  const store = storeFor<Outcome<Result>>(project, folder, task.name, paths);
  const keys = descriptions.map((each) => (each === null ? null : digestOf(each)));
  const outcomes = keys.map((key) => (key === null ? undefined : store.get(key)));
  const open = [...outcomes.keys()].filter((index) => !outcomes[index]);
  const fresh = await runAll(
    task,
    open.map((index) => jobs[index] as Job),
    {
      ...options,
      onProgress: (done) => onProgress?.(jobs.length - open.length + done),
      onBasis(at, outcome, basis) {
        const index = open[at] as number;
        const key = keys[index];
        const mayKeep =
          outcome.status === "done" && keeping.mayKeep(jobs[index] as Job, outcome.result as Result);
        if (key && (mayKeep || outcome.status === "invalid"))
          store.put(key, basis, outcome as Outcome<Result>);
      },
    },
  );
  store.save();
  open.forEach((index, at) => (outcomes[index] = fresh[at]));
  return outcomes as Outcome<Result>[];
}

/** A cache in a checkout could come from a pull request, and so is never used. */
function cacheFolderOf(project: Project): string | undefined {
  const folder = project.options.usesCache ? cacheFolderPath() : undefined;
  if (folder === undefined || !project.checkout.contains(folder)) return folder;
  project.hasRefusedCache = true;
  return undefined;
}

function storeFor<Result>(
  project: Project,
  folder: string,
  task: string,
  paths: readonly string[],
): ResultStore<Result> {
  const { folders, reach, start } = project.checkout;
  const searched = paths.filter((path) => {
    const { folder: parent, name } = folders.split(path);
    return parent.entry(name) === "folder";
  });
  const key = JSON.stringify([
    process.version,
    __filename.replace(/.*[\\/]/, ""),
    task,
    start.path,
    searched,
  ]);
  return new ResultStore(new CacheFile(folder, key), new FactChecker(new Checkout(reach, folders)));
}
