/** Runs random command sequences through the native buildozer and both of our front ends. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { decode, encode } from "../../src";
import { LARKIT, LARKIT_BUILDOZER, nativeBinary } from "../reference";
import { inScratchFolder } from "../testing/scratch";
import type { Sample } from "./buildifier";
import { explainEdit, explainFrontEnds } from "./edit-differences";
import { SAME, UNEXPLAINED } from "./formatting";
import { randomEdits, type RandomEdit } from "./random-edits";

export interface Trial extends Sample {
  readonly edits: readonly RandomEdit[];
}

export interface EditComparison extends Trial {
  readonly verdict: string;
  readonly ours: string;
  readonly theirs: string;
  /** What `larkit-buildozer` gave. It is `ours`, unless only `larkit edit` differs from buildozer. */
  readonly dropIn: string;
  readonly edited: string;
}

export interface EditReport {
  readonly comparisons: readonly EditComparison[];
  /** Of the records that buildozer printed for the sequences with the same result, those that we print too. */
  readonly printed: { readonly same: number; readonly missed: readonly string[] };
}

interface Results {
  readonly texts: readonly string[];
  readonly records: readonly string[];
}

const TOOLS = {
  buildozer: [nativeBinary("buildozer")],
  dropIn: [process.execPath, LARKIT_BUILDOZER],
  edit: [process.execPath, LARKIT, "edit"],
};

/** The samples must be formatted. */
export function compareEdits(samples: readonly Sample[], seed: number): EditReport {
  const trials = samples.map((sample, index) => ({
    ...sample,
    edits: randomEdits(sample.path, sample.text, seed + index),
  }));
  const first = compare(trials);
  // A sequence that differs is cut to the first command that does, so that one command must explain it.
  const prefixes = first
    .filter(({ verdict }) => verdict !== SAME)
    .map((trial) => trial.edits.map((_, index) => ({ ...trial, edits: trial.edits.slice(0, index + 1) })));
  const results = compare(prefixes.flat());
  const judged = prefixes.flatMap(({ length }) => {
    const steps = results.splice(0, length);
    const at = steps.findIndex(({ verdict }) => verdict !== SAME);
    const step = steps[at];
    if (!step) throw new Error("a difference does not repeat");
    const [before, edit] = [steps[at - 1]?.theirs ?? step.text, step.edits[at]];
    return { ...step, verdict: (edit && explain(step, edit.command, before)) ?? step.verdict };
  });
  const same = first.filter(({ verdict }) => verdict === SAME);
  return { comparisons: [...same, ...judged], printed: comparePrinted(same) };
}

/** Where our front ends differ, that needs a cause of its own, besides any for a difference from buildozer. */
function explain(
  { dropIn, edited, theirs }: EditComparison,
  command: string,
  before: string,
): string | undefined {
  const fromBuildozer = dropIn === theirs ? SAME : explainEdit({ command, before, ours: dropIn, theirs });
  if (fromBuildozer === undefined || edited === dropIn) return fromBuildozer;
  return explainFrontEnds({ command, before, ours: edited, theirs: dropIn });
}

function compare(trials: readonly Trial[]): EditComparison[] {
  const [theirs, dropIn, edit] = [
    run(TOOLS.buildozer, trials),
    run(TOOLS.dropIn, trials),
    run(TOOLS.edit, trials),
  ];
  return trials.map((trial, index) => {
    const [their = "", ours = "", minimal = ""] = [theirs, dropIn, edit].map(({ texts }) => texts[index]);
    const verdict = ours !== minimal ? FRONT_ENDS_DIFFER : ours === their ? SAME : UNEXPLAINED;
    return {
      ...trial,
      verdict,
      ours: ours === their ? minimal : ours,
      theirs: their,
      dropIn: ours,
      edited: minimal,
    };
  });
}

export const FRONT_ENDS_DIFFER = "our two front ends differ";

/** buildozer prints its files in no fixed order, so records are compared as a bag. */
function comparePrinted(trials: readonly Trial[]): EditReport["printed"] {
  const printing = trials.filter(({ edits }) => edits.some(({ command }) => command.startsWith("print")));
  const stock = new Map<string, number>();
  for (const record of run(TOOLS.dropIn, printing).records) stock.set(record, (stock.get(record) ?? 0) + 1);
  const { records } = run(TOOLS.buildozer, printing);
  const missed = records.filter((record) => {
    const left = stock.get(record) ?? 0;
    stock.set(record, left - 1);
    return left <= 0;
  });
  return { same: records.length - missed.length, missed };
}

function run([program = "", ...args]: readonly string[], trials: readonly Trial[]): Results {
  if (trials.length === 0) return { texts: [], records: [] };
  return inScratchFolder((root) => {
    const paths = trials.map(({ path }, index) => `case_${index}/${basename(path)}`);
    const lines = trials.flatMap(({ text, edits }, index) => {
      const path = paths[index] ?? "";
      mkdirSync(join(root, `case_${index}`));
      writeFileSync(join(root, path), encode(text));
      return edits.map(({ command, selector }) => `${command}|//${path}:${selector}\n`);
    });
    writeFileSync(join(root, "WORKSPACE"), "");
    const options = { cwd: root, input: lines.join(""), maxBuffer: 1 << 30, encoding: "utf8" } as const;
    const { stdout, stderr } = spawnSync(program, [...args, "-k", "-output_json", "-f", "-"], options);
    if (!stdout.startsWith("{") || /bug in larkit|^panic:/m.test(stderr))
      throw new Error(
        `${program} ${args.join(" ")} failed: ${stderr.slice(Math.max(0, stderr.search(/bug in larkit|^panic:/m))).slice(0, 2000)}`,
      );
    const { records = [] } = JSON.parse(stdout) as { records?: unknown[] };
    return {
      texts: paths.map((path) => decode(readFileSync(join(root, path)))),
      records: records.map((record) => JSON.stringify(record)),
    };
  });
}
