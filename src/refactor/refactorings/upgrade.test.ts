import { parseCases } from "../../../scripts/testing/cases";
import { readFixture } from "../../../scripts/testing/fixtures";
import { workbenchInMemory } from "../../../scripts/testing/workbench-in-memory";
import { verify } from "../../verify/verify";
import { mend } from "./mend";

const NINE = { command: "build", bazelVersion: "9.0.0" };

function findingsIn(workspace) {
  return verify(workspace, ["//..."]).diagnostics.map(({ path, line, rule }) => `${path}:${line} ${rule}`);
}

test.each(parseCases(readFixture("upgrade/seven-to-nine.txt")))("$name", ({ notes, files, after }) => {
  const noted = (word) =>
    notes.filter((line) => line.startsWith(word)).map((line) => line.slice(word.length));
  const workbench = workbenchInMemory(files, NINE);
  expect(findingsIn(workbench.workspace)).toEqual(noted("finds "));

  const { plan, workspace } = mend(workbench, ["//..."], {}, false);
  expect(Object.fromEntries(plan.changes.map(({ to, text }) => [to, text]))).toEqual(after);
  expect(findingsIn(workspace)).toEqual(noted("leaves "));

  const own = (texts) => findingsIn(workbenchInMemory(texts, { command: "build" }).workspace).length;
  expect(own({ ...files, ...after })).toBeLessThanOrEqual(own(files));
});
