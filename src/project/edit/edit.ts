/** Edits files under the project's settings, as `larkit edit` does. */
import type { EditOptions } from "../../edit/command";
import type { Message } from "../../edit/engine";
import type { Revision } from "../../host/disk/replace-together";
import { checkWritable } from "../../host/disk/write";
import { runAll } from "../../host/threads/pool";
import { attempt } from "../../host/threads/tasks";
import { withProgress } from "../file-jobs";
import { resultOf, type Listener } from "../listener";
import type { Project } from "../project";
import type { EditPlan, EditRequest } from "./edit-plan";
import { tablesFrom } from "./edit-tables";
import { EDIT_TASK, type EditJob, type EditOutcome } from "./edit-task";

export interface EditListener extends Listener {
  /** Hears an error or a warning of one command. */
  onMessage(path: string, message: Message): void;
}

export interface RunOptions {
  readonly threads?: number | undefined;
  /** Whether the other commands still count when one fails. */
  readonly keepsGoing: boolean;
  /** A dry run does not ask whether the files can be written. */
  readonly isDryRun: boolean;
}

export interface JobResult extends EditOutcome {
  readonly job: EditJob;
}

export interface Edited {
  readonly results: readonly JobResult[];
  /** The files on disk that are to be replaced together. There are none if the edit is abandoned. */
  readonly changes: readonly Revision[];
  readonly isAbandoned: boolean;
}

/** Gives the parts of a request that follow from the settings. The paths name files of tables that go over those. */
export function editSettings(
  { settings }: Project,
  { shortenLabels }: EditOptions,
  paths: { readonly tables?: string | undefined; readonly addTables?: string | undefined } = {},
): Pick<EditRequest, "skips" | "formatOf"> {
  const adjust = tablesFrom(paths.tables, paths.addTables);
  return {
    skips: (folder, name) => settings.settingsIn(folder).excludes(folder, name),
    formatOf({ folder, name }) {
      const format = settings.settingsIn(folder).formatSettings(folder, name);
      return {
        ...format,
        tables: adjust(format.tables),
        disabledRewrites: [...(format.disabledRewrites ?? []), ...(shortenLabels ? [] : ["labels"])],
      };
    },
  };
}

/** Carries out a plan in memory, and writes nothing. */
export async function runEdits(
  { jobs, complaints }: EditPlan,
  { threads, keepsGoing, isDryRun }: RunOptions,
  listener: EditListener,
): Promise<Edited> {
  const results: JobResult[] = [];
  const done = await withProgress(jobs, listener, (onProgress) =>
    runAll(EDIT_TASK, jobs, { threads, onProgress }),
  );
  for (const { job, outcome } of done) {
    const result = resultOf(outcome, job.path, listener);
    if (!result) continue;
    for (const message of result.messages) listener.onMessage(job.path, message);
    results.push({ job, ...result });
  }
  const revisions: Revision[] = [];
  for (const { job, change } of results)
    if (change?.differs && job.text === undefined) revisions.push({ path: job.path, ...change });
  const changes = isDryRun ? revisions : revisions.filter(({ path }) => isWritable(path, listener));

  const hasFailed =
    complaints.length > 0 ||
    results.length < jobs.length ||
    changes.length < revisions.length ||
    results.some(({ messages }) => messages.some(({ severity }) => severity === "error"));
  const isAbandoned = hasFailed && !keepsGoing;
  return { results, changes: isAbandoned ? [] : changes, isAbandoned };
}

function isWritable(path: string, listener: Listener): boolean {
  const outcome = attempt(() => checkWritable(path));
  resultOf(outcome, path, listener);
  return outcome.status === "done";
}
