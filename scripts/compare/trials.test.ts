import {
  explainedDifferences,
  keyOf,
  larkitsError,
  MAJORS,
  readByTrial,
  RECORDED_VERDICTS,
  recordedTrials,
} from "./trials";

const recorded = readByTrial(RECORDED_VERDICTS);
const explained = explainedDifferences();
const trials = MAJORS.flatMap(recordedTrials);

test.each(trials.filter((trial) => recorded.has(keyOf(trial))))(
  "$name has the verdict of Bazel $major, unless the difference is explained",
  (trial) => {
    const bazelFails = recorded.get(keyOf(trial)) === "fails";
    const shouldFail = explained.has(keyOf(trial)) ? !bazelFails : bazelFails;
    expect(larkitsError(trial)).toEqual(shouldFail ? expect.any(String) : undefined);
  },
);

test("each recorded verdict is about a workspace that is still there", () => {
  const present = new Set(trials.map(keyOf));
  expect(recorded.size).toBeGreaterThan(400);
  expect([...recorded.keys()].filter((key) => !present.has(key))).toEqual([]);
});

test("each explained difference has a recorded verdict", () => {
  expect([...explained.keys()].filter((key) => !recorded.has(key))).toEqual([]);
});
