/**
 * Puts the samples of `fixtures/models/` to their judges, and compares the targets with those of the models.
 *
 *     npm run compare:models -- CLONES [--bazel WRAPPER] [--record] [MODEL...]
 *
 * `--record` saves each judge's targets in the fixture. Without WRAPPER, Bazel's samples keep those that are saved.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { isWithin, type FileTree } from "../src/files/file-tree";
import { BUILT_IN_MODELS } from "../src/host/built-in-models";
import { MANIFEST_FILE, type Manifest } from "../src/workspace/models/manifest";
import { runBazel } from "./compare/bazel";
import { releasesOf } from "./models/releases";
import type { ModelSource } from "./models/take-symbols";
import { fixtureNames } from "./testing/fixtures";
import {
  expectedLines,
  openSample,
  packagesOf,
  samplesOf,
  targetLines,
  TARGETS,
  type Sample,
} from "./testing/model-samples";
import { inScratchFolder, writeFiles } from "./testing/scratch";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { bazel: { type: "string" }, record: { type: "boolean" } },
});
const [clones = "", ...chosen] = positionals;
if (clones === "") throw new Error("usage: compare-models.ts CLONES [--bazel WRAPPER] [--record] [MODEL...]");

function askBazel(wrapper: string, { files }: Sample): string[] {
  return inScratchFolder((cwd) => {
    writeFiles(cwd, files);
    const { status, stdout, stderr } = runBazel(wrapper, cwd, ["query", "//...:*", "--output=label_kind"]);
    if (status !== 0) throw new Error(stderr);
    return stdout.split("\n").filter((line) => line !== "" && !line.startsWith("source file"));
  });
}

/** The release lies on disk, and its own model is empty. The rule sets that it builds on are their models. */
function askSource(model: string, { files, version }: Sample): string[] {
  const manifest = JSON.parse(readFileSync(`models/${model}/${MANIFEST_FILE}`, "utf8")) as Manifest;
  const wanted = version ?? manifest.versions?.to ?? "";
  const [release] = releasesOf(clones, (manifest.source as ModelSource).repository, {
    from: wanted,
    to: wanted,
  });
  if (!release) throw new Error(`there is no release ${wanted}`);
  const real = Object.entries(release.read()).map(([path, text]) => [`.real/${path}`, text] as const);
  const builtInModels: FileTree = {
    read: (path) => (isWithin(model, path) ? null : BUILT_IN_MODELS.read(path)),
    list: (folder) => (isWithin(model, folder) ? null : BUILT_IN_MODELS.list(folder)),
  };
  const repositories = Object.fromEntries(manifest.names.map((name) => [name, ".real"]));
  const workspace = openSample(
    { ...files, ...Object.fromEntries(real), ".bazelignore": ".real\n" },
    { builtInModels, repositories },
  );
  for (const { id, problems, isAborted, blindSpots } of packagesOf(workspace)) {
    if (problems[0] ?? isAborted)
      throw new Error(`${id.text}: ${problems[0]?.message ?? "it fails after a guess"}`);
    if (blindSpots.size > 0)
      console.log(`  the real files rest on what is not known of ${[...blindSpots].join(", ")}`);
  }
  return targetLines(workspace);
}

function judged(model: string, sample: Sample): readonly string[] {
  if (sample.judge === "source") return askSource(model, sample);
  return sample.judge === "bazel" && values.bazel !== undefined
    ? askBazel(values.bazel, sample)
    : sample.targets;
}

function record(model: string, { name, targets }: Sample): void {
  const path = `fixtures/models/${model}.txt`;
  const cases = readFileSync(path, "utf8").split(/^(?==== )/m);
  const withTargets = (text: string): string =>
    `${text.split(`--- ${TARGETS}\n`)[0]?.replace(/\n+$/, "\n") ?? ""}--- ${TARGETS}\n${targets.join("\n")}\n\n`;
  const isOwn = (text: string): boolean => text.split(/\s/, 2)[1] === name && text.startsWith("=== ");
  writeFileSync(
    path,
    cases
      .map((text) => (isOwn(text) ? withTargets(text) : text))
      .join("")
      .replace(/\n+$/, "\n"),
  );
}

const all = fixtureNames("models").map((path) => path.replace(/^models\/|\.txt$/g, ""));
for (const model of chosen.length > 0 ? chosen : all) {
  for (const saved of samplesOf(model)) {
    console.log(`${model}: ${saved.name}, judged by ${saved.judge}`);
    const sample = { ...saved, targets: judged(model, saved).toSorted() };
    if (values.record) record(model, sample);
    const workspace = openSample(sample.files);
    const [ours, theirs] = [targetLines(workspace), expectedLines(sample, workspace)];
    const differences = [
      ...theirs.filter((line) => !ours.includes(line)).map((line) => `  the model lacks: ${line}`),
      ...ours.filter((line) => !theirs.includes(line)).map((line) => `  only the model has: ${line}`),
    ];
    for (const line of differences) console.log(line);
    if (differences.length > 0) process.exitCode = 1;
  }
}
