import { readdirSync, symlinkSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";
import { DEFAULT_TABLES } from "../../bazel/tables";
import { FORMAT_TASK } from "../../project/format-task";
import { readSource } from "../disk/read";
import { replaceAll, replaceFile } from "../disk/write";
import { runAll, threadsFor } from "./pool";

test.each([
  [20, 16, 1],
  [1000, 16, 2],
  [3000, 2, 1],
  [30_000, 2, 2],
  [30_000, 64, 8],
])("%d files on %d cores get %d threads", (files, cores, threads) => {
  expect(threadsFor(files, cores, 8)).toBe(threads);
});

test("the jobs of a worker that dies are still done", async () => {
  const box = new Sandbox({
    "a.bzl": "x=1\n".repeat(5000),
    "worker.js": `const { workerData } = require("node:worker_threads");
      Atomics.add(workerData.next, 0, 3);
      throw new Error("dead");`,
  });
  const settings = { kind: "bzl", tables: DEFAULT_TABLES, lineEndings: "auto", packagePath: "" };
  const jobs = Array(20).fill({ path: box.path("a.bzl"), format: settings, wanted: "verdict" });
  const outcomes = await runAll(FORMAT_TASK, jobs, { threads: 2, workerPath: box.path("worker.js") });
  expect(outcomes.map(({ status }) => status)).toEqual(Array(20).fill("done"));
});

test("a job that is done out of turn is done once, and keeps its place among the outcomes", async () => {
  const finished = [];
  const start = (queue) => (job) => {
    if (job.after !== undefined) queue.doNow(job.after);
    finished.push(job.name);
    return job.name;
  };
  const jobs = [{ name: "a", after: 2 }, { name: "b" }, { name: "c", after: 0 }];
  const outcomes = await runAll({ name: "test", mostThreads: 1, start }, jobs);
  expect(finished).toEqual(["c", "a", "b"]);
  expect(outcomes.map(({ result }) => result)).toEqual(["a", "b", "c"]);
});

test("a file that changed since it was read is not overwritten", () => {
  const box = new Sandbox({ BUILD: "old" });
  const { version } = readSource(box.path("BUILD"));
  box.write("BUILD", "edited meanwhile");
  expect(() => replaceFile(box.path("BUILD"), "new", version)).toThrow("changed while");
  expect(box.read("BUILD")).toBe("edited meanwhile");
});

test("of two changes to one file, by two names, the second is refused", async () => {
  const box = new Sandbox({ BUILD: "old" });
  symlinkSync("BUILD", box.path("link"));
  const { version } = readSource(box.path("BUILD"));
  const outcomes = await replaceAll(
    ["BUILD", "link"].map((name) => ({ path: box.path(name), output: name, version })),
  );
  expect(outcomes).toMatchObject([{ status: "done" }, { message: expect.stringContaining("changed while") }]);
  expect([box.read("BUILD"), readdirSync(box.root).sort()]).toEqual(["BUILD", ["BUILD", "link"]]);
});
