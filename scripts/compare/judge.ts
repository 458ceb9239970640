/**
 * Asks a real Bazel whether workspaces load and pass analysis, and what `cquery` finds in them. It keeps the answers, since
 * they are slow to get.
 */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeFiles } from "../testing/scratch";
import { startBazel, type Result } from "./bazel";

export interface Question {
  readonly files: Readonly<Record<string, string>>;
  /** What follows `//...` on the command line. */
  readonly args?: readonly string[];
  /** If the workspace passes, `cquery` is asked for the dependencies of each of these expressions. */
  readonly starts?: readonly string[];
}

export interface Verdict {
  /** Bazel's exit status is not 0. */
  readonly fails: boolean;
  /** The first errors. */
  readonly reason: string;
  /** Each start has a line `LABEL (CONFIGURATION)` for each target that it finds, or null if it fails. */
  readonly answers?: Readonly<Record<string, readonly string[] | null>>;
}

/** Bazel's own tools are not on disk for larkit, so neither side follows implicit dependencies. */
export const QUERY_FLAGS = ["--noimplicit_deps", "--consistent_labels"];

/** With another status, Bazel was stopped or is not set up, unless it says that it could not get started. */
const STATUSES_OF_A_VERDICT = [0, 1, 2, 48];
const BAD_START = /^ERROR: .*main repo(sitory)? mapping|error reading \S+ file/m;

/** Bazel 9.0.0 prints an error for a symbolic macro that lacks a mandatory attribute, and yet exits with 0. */
export function findsError({ fails, reason }: Verdict): boolean {
  return fails || reason !== "";
}

export function digestOf({ files, args = [] }: Question): string {
  const sorted = Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash("sha256")
    .update(JSON.stringify([sorted, args]))
    .digest("hex");
}

export interface JudgeOptions {
  /** Without this, only the answers in the cache can be had. */
  readonly wrapper: string | undefined;
  readonly cache: string;
  readonly servers: number;
}

/** Workspaces take turns in a few folders below the cache, so that a server of Bazel stays warm for each folder. */
export class Judge {
  constructor(private readonly options: JudgeOptions) {}

  /** Asks Bazel about each workspace whose answers are not kept yet. */
  async hear(major: number, questions: readonly Question[]): Promise<void> {
    const { wrapper, cache, servers } = this.options;
    const waiting = questions.filter((question) => !this.knows(major, question));
    if (waiting.length === 0) return;
    if (wrapper === undefined)
      throw new Error(
        `${cache} lacks the answers of Bazel ${major} on ${waiting.length} workspaces; give --bazel`,
      );
    const serve = async (_: unknown, server: number): Promise<void> => {
      const root = resolve(cache, `workspace-${major}-${server}`);
      const run = (args: readonly string[]): Promise<Result> =>
        startBazel(wrapper, root, args, { BAZEL: String(major), WARM: "1" });
      for (let question = waiting.shift(); question; question = waiting.shift()) {
        const name = nameOf(major, question);
        writeFiles(cache, { [`${name}.new`]: JSON.stringify(await ask(root, question, run)) });
        renameSync(join(cache, `${name}.new`), join(cache, name));
      }
    };
    await Promise.all(Array.from({ length: servers }, serve));
  }

  /** Gives what was heard, which is null if the workspace makes Bazel crash. */
  verdictOn(major: number, question: Question): Verdict | null {
    const path = join(this.options.cache, nameOf(major, question));
    return JSON.parse(readFileSync(path, "utf8")) as Verdict | null;
  }

  private knows(major: number, question: Question): boolean {
    if (!existsSync(join(this.options.cache, nameOf(major, question)))) return false;
    const verdict = this.verdictOn(major, question);
    if (verdict === null || findsError(verdict)) return true;
    return (question.starts ?? []).every((start) => verdict.answers?.[start] !== undefined);
  }
}

function nameOf(major: number, question: Question): string {
  return `verdicts-${major}/${digestOf(question)}.json`;
}

async function ask(
  root: string,
  { files, args = [], starts = [] }: Question,
  run: (args: readonly string[]) => Promise<Result>,
): Promise<Verdict | null> {
  mkdirSync(root, { recursive: true });
  for (const entry of readdirSync(root)) rmSync(join(root, entry), { recursive: true });
  writeFiles(root, files);
  const { status, stderr } = await run(["check", "//...", ...args]);
  if (stderr.includes("FATAL: bazel crashed")) return null;
  if (!STATUSES_OF_A_VERDICT.includes(status ?? -1) && !BAD_START.test(stderr))
    throw new Error(`Bazel gave no verdict on ${root}, but the status ${status}:\n${stderr}`);
  const errors = stderr.split("\n").filter((line) => /^(ERROR|Error)/.test(line));
  const verdict = { fails: status !== 0, reason: errors.slice(0, 3).join(" ").replaceAll(`${root}/`, "") };
  if (findsError(verdict)) return verdict;
  const answers: Record<string, string[] | null> = {};
  for (const start of starts) {
    // A warm server would also start from the configurations in which earlier commands met a target.
    const query = start === "//..." ? "deps(//...)" : `deps(config(${start}, target))`;
    const result = await run(["cquery", query, ...QUERY_FLAGS, ...args]);
    answers[start] = result.status === 0 ? result.stdout.split("\n").filter(Boolean) : null;
  }
  return { ...verdict, answers };
}
