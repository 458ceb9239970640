/** The entry point of a worker thread. */
import { parentPort, workerData } from "node:worker_threads";
import { Share, type Assignment } from "../host/threads/pool";
import type { Task } from "../host/threads/tasks";
import { EDIT_TASK } from "./edit/edit-task";
import { FORMAT_TASK } from "./format-task";
import { LINT_TASK } from "./lint/lint-task";

const TASKS: readonly Task<never, unknown>[] = [FORMAT_TASK, EDIT_TASK, LINT_TASK];

const assignment = workerData as Assignment<never>;
for (const task of TASKS.filter(({ name }) => name === assignment.task)) {
  const share = new Share(task, assignment);
  for (let report = share.workSlice(); report; report = share.workSlice()) parentPort?.postMessage(report);
}
