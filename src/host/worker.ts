/** The entry point of a worker thread. */
import { parentPort, workerData } from "node:worker_threads";
import { EDIT_TASK } from "./edit-task";
import { FORMAT_TASK } from "./format-task";
import { LINT_TASK } from "./lint-task";
import { workSlice, type Assignment } from "./pool";
import { startTask, type Task } from "./tasks";

const TASKS: readonly Task<never, unknown>[] = [FORMAT_TASK, EDIT_TASK, LINT_TASK];

const assignment = workerData as Assignment<never>;
for (const task of TASKS.filter(({ name }) => name === assignment.task)) {
  const work = startTask(task);
  for (let report = workSlice(work, assignment); report.length > 0; report = workSlice(work, assignment))
    parentPort?.postMessage(report);
}
