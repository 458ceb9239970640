/** The workspaces on which larkit must have the verdict of Bazel 7 and 9, and the verdicts that are recorded. */
import { basename } from "node:path";
import { fixtureNames, readFixture } from "../testing/fixtures";
import { verifyCases } from "../testing/verify-cases";
import { findingsInMemory } from "../testing/verify-in-memory";
import type { Major } from "./generated/draft";
import { generateWorkspace, RELEASES } from "./generated/generate";
import { digestOf, type Question } from "./judge";

export interface Trial extends Question {
  /** It is one word. */
  readonly name: string;
  readonly major: Major;
  /** This takes the place of the workspace's own version. */
  readonly version?: string;
  /** What is wrong with the workspace, by its maker's intent. */
  readonly mistake: string | undefined;
}

export const MAJORS: readonly Major[] = [9, 7];
export const RECORDED_VERDICTS = "verdicts/recorded.txt";
const RECORDED_SEED = 1;
const RECORDED_COUNTS: Readonly<Record<Major, number>> = { 9: 80, 7: 24 };

/** The modules that a case may use without declaring them. */
const COMMON_MODULES = { platforms: "1.0.0", bazel_skylib: "1.7.1" };

/** A name holds a digest, so that a recorded verdict is never taken for that of another workspace. */
export function generatedTrials(major: Major, seed: number, count: number): Trial[] {
  return Array.from({ length: count }, (_, index) => {
    const workspace = generateWorkspace(major, seed, index);
    const starts = major === 9 ? workspace.starts : [];
    return { ...workspace, starts, major, name: `generated/${index}-${digestOf(workspace).slice(0, 8)}` };
  });
}

/** The cases of `fixtures/verify/`, each as a module. Those with an option that Bazel lacks are left out. */
export function fixtureTrials(major: Major): Trial[] {
  return fixtureNames("verify").flatMap((path) =>
    verifyCases(path)
      .filter(({ args }) => !args.some((word) => /^--(all-branches|bazel-version)/.test(word)))
      .map(({ name, fails, rule, args, files }) => ({
        name: `${basename(path, ".txt")}/${name}`,
        major,
        version: RELEASES[major],
        mistake: fails ? rule : undefined,
        args,
        files: { "MODULE.bazel": moduleFileFor(files), ...files },
      })),
  );
}

function moduleFileFor(files: Question["files"]): string {
  const text = Object.values(files).join("\n");
  return Object.entries(COMMON_MODULES)
    .filter(([name]) => text.includes(`@${name}//`))
    .map(([name, version]) => `bazel_dep(name = "${name}", version = "${version}")\n`)
    .join("");
}

export function recordedTrials(major: Major): Trial[] {
  return [...fixtureTrials(major), ...generatedTrials(major, RECORDED_SEED, RECORDED_COUNTS[major])];
}

/** larkit's first error, or undefined if it passes the workspace. */
export function larkitsError({ files, args, version }: Trial): string | undefined {
  const error = findingsInMemory(files, args, version).find(({ severity }) => severity === "error");
  return error && `${error.path}:${error.line}: ${error.message}`;
}

/** Reads lines of the form `NAME MAJOR TEXT`, where MAJOR may be a list, into a map from `NAME MAJOR` to the text. */
export function readByTrial(fixture: string): Map<string, string> {
  const lines = readFixture(fixture).matchAll(/^([^#\s]+) ([\d,]+) (.+)$/gm);
  return new Map(
    [...lines].flatMap(([, name = "", majors = "", text = ""]) =>
      majors.split(",").map((major) => [`${name} ${major}`, text] as const),
    ),
  );
}

export const keyOf = ({ name, major }: Trial): string => `${name} ${major}`;

export const explainedDifferences = (): Map<string, string> => readByTrial("verdicts/differences.txt");
