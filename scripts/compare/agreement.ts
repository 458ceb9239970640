/** Compares the verdicts of `verify` with those of Bazel 7 and 9, and records Bazel's. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../reference";
import { writeFiles } from "../testing/scratch";
import { findsError, type Judge } from "./judge";
import {
  explainedDifferences,
  keyOf,
  larkitsError,
  MAJORS,
  readByTrial,
  RECORDED_VERDICTS,
  recordedTrials,
  type Trial,
} from "./trials";

export interface Agreement {
  /** In this many workspaces, Bazel finds an error. */
  readonly failing: number;
  /** Bazel crashes on these, so they have no verdict. */
  readonly crashes: readonly string[];
  readonly explained: readonly string[];
  readonly falseErrors: readonly string[];
  readonly misses: readonly string[];
}

/** Each workspace with an unexplained difference is saved below `keep`. */
export function agreementOn(trials: readonly Trial[], judge: Judge, keep: string | undefined): Agreement {
  const reasons = explainedDifferences();
  const [explained, falseErrors, misses]: [string[], string[], string[]] = [[], [], []];
  const crashes: string[] = [];
  let failing = 0;
  for (const trial of trials) {
    const verdict = judge.verdictOn(trial.major, trial);
    if (verdict === null) {
      crashes.push(`Bazel crashes: ${trial.name}`);
      continue;
    }
    const error = larkitsError(trial);
    if (findsError(verdict)) failing++;
    if (findsError(verdict) === (error !== undefined)) continue;
    const reason = reasons.get(keyOf(trial));
    if (reason !== undefined) {
      explained.push(`${trial.name}: ${reason}`);
      continue;
    }
    const title = `${trial.name} (${trial.mistake ?? "sound"})`;
    if (error === undefined) misses.push(`missed: ${title}: ${verdict.reason.slice(0, 300)}`);
    else falseErrors.push(`false error: ${title}: ${error}`);
    if (keep !== undefined) writeFiles(join(keep, `bazel-${trial.major}`, trial.name), trial.files);
  }
  return { failing, crashes, explained, falseErrors, misses };
}

/** Records Bazel's verdicts on some trials. Those on the others stay as they are, if their workspaces do. */
export function recordVerdicts(heard: readonly Trial[], judge: Judge): void {
  const verdicts = readByTrial(RECORDED_VERDICTS);
  for (const trial of heard) {
    const verdict = judge.verdictOn(trial.major, trial);
    if (verdict === null) verdicts.delete(keyOf(trial));
    else verdicts.set(keyOf(trial), findsError(verdict) ? "fails" : "passes");
  }
  const majorsByVerdict = new Map<string, number[]>();
  for (const trial of MAJORS.flatMap(recordedTrials)) {
    const verdict = verdicts.get(keyOf(trial));
    if (verdict === undefined) continue;
    const line = `${trial.name} MAJORS ${verdict}`;
    majorsByVerdict.set(line, [trial.major, ...(majorsByVerdict.get(line) ?? [])]);
  }
  const lines = Array.from(majorsByVerdict, ([line, majors]) => line.replace("MAJORS", majors.join()));
  const note = "# The real Bazel's verdicts, by major version. `npm run compare -- --record` writes them.";
  writeFileSync(join(PROJECT_ROOT, "fixtures", RECORDED_VERDICTS), [note, ...lines.sort(), ""].join("\n"));
}
