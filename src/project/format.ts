import type { Replacement } from "../host/disk/write";
import { runJobs, selectFiles, writeChanges, type FileRequest } from "./file-jobs";
import { FORMAT_TASK, type FormatJob, type Wanted } from "./format-task";
import { resultOf, type Listener } from "./listener";
import type { Project } from "./project";

export interface FormatRequest extends FileRequest {
  /** With `text`, the files on disk are also written. */
  readonly wanted: Wanted;
}

export interface Formatted {
  /** The files that were not formatted, without those that could not be written. */
  readonly changes: readonly Replacement[];
  readonly unchanged: number;
  readonly excluded: number;
}

export async function formatFiles(
  project: Project,
  request: FormatRequest,
  listener: Listener,
): Promise<Formatted> {
  const { wanted, kind, unsaved } = request;
  const { files, excluded } = selectFiles(project, request, listener);
  const jobs = files.map(({ path, text, folder, name, settings }): FormatJob => {
    return { path, text, format: settings.formatSettings(folder, name, kind), wanted };
  });
  const changes: Replacement[] = [];
  let unchanged = 0;
  for (const { job, outcome } of await runJobs(project, FORMAT_TASK, jobs, request, listener)) {
    const change = resultOf(outcome, job.path, listener);
    if (change) changes.push({ path: job.path, ...change });
    else if (change === null) unchanged++;
  }
  const writes = wanted === "text" && !unsaved;
  return { changes: writes ? await writeChanges(changes, listener) : changes, unchanged, excluded };
}
