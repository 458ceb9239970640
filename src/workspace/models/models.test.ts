import { readdirSync } from "node:fs";
import { fixtureNames, readFixture } from "../../../scripts/testing/fixtures";
import {
  expectedLines,
  openSample,
  packagesOf,
  samplesOf,
  targetLines,
} from "../../../scripts/testing/model-samples";
import { splitPath } from "../../files/file-tree";
import { Source } from "../../text/source";
import { verify } from "../../verify/verify";
import { readSymbols } from "./read-symbols";

const sampled = fixtureNames("models").map((path) => path.replace(/^models\/|\.txt$/g, ""));

describe.each(sampled)("the model of %s", (model) => {
  test.each(samplesOf(model))("declares the targets of the sample $name", (sample) => {
    const workspace = openSample(sample.files);
    expect(
      verify(workspace, ["//..."]).diagnostics.map(({ path, line, message }) => `${path}:${line} ${message}`),
    ).toEqual([]);
    expect(packagesOf(workspace).flatMap(({ blindSpots }) => [...blindSpots])).toEqual([]);
    expect(sample.targets).not.toEqual([]);
    expect(targetLines(workspace)).toEqual(expectedLines(sample, workspace));
  });
});

test.each(readdirSync("models"))("each Starlark file of %s runs to its end, with no guess", (folder) => {
  const workspace = openSample({ WORKSPACE: "" });
  const { names } = JSON.parse(readFixture(`../models/${folder}/model.json`));
  const repository = workspace.main.named(names[0]);
  expect(repository.facts.model.name).toBe(folder);
  for (const path of readdirSync(`models/${folder}`, { recursive: true }).filter((each) =>
    each.endsWith(".bzl"),
  )) {
    const [home, name] = splitPath(path);
    const { module, problem, guess } = workspace.modelModules.get(repository.package(home).label(name));
    expect({ path, hasRun: module !== null, problem: problem?.message, guess: guess?.name }).toEqual({
      path,
      hasRun: true,
    });
  }
});

test("what was taken of each rule set has the form that a team's model must have", () => {
  for (const path of readdirSync("models", { recursive: true }))
    if (path.endsWith("symbols.json"))
      expect(() => readSymbols(new Source(path, readFixture(`../models/${path}`)))).not.toThrow();
});

test("the manual names each model", () => {
  const manual = readFixture("../docs/models.md");
  expect(readdirSync("models").filter((folder) => !manual.includes(`\`${folder}\``))).toEqual([]);
});
