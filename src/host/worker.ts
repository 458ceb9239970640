/** The entry point of a worker thread. */
import { parentPort, workerData } from "node:worker_threads";
import { workSlice, type Assignment } from "./pool";
import type { TaskName } from "./tasks";

const assignment = workerData as Assignment<TaskName>;
for (let report = workSlice(assignment); report.length > 0; report = workSlice(assignment)) {
  parentPort?.postMessage(report);
}
