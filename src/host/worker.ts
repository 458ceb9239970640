/** The entry point of a worker thread. */
import { parentPort, workerData } from "node:worker_threads";
import { workSlice, type Assignment } from "./pool";
import { makeTask, type TaskName } from "./tasks";

const assignment = workerData as Assignment<TaskName>;
void makeTask(assignment.task).then((task) => {
  for (let report = workSlice(task, assignment); report.length > 0; report = workSlice(task, assignment)) {
    parentPort?.postMessage(report);
  }
});
