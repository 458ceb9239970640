/** Asks a real Bazel whether workspaces load and pass analysis, and keeps its verdicts, since they are slow to get. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeFiles } from "../testing/scratch";
import { runBazel } from "./bazel";

export interface Question {
  readonly files: Readonly<Record<string, string>>;
  /** What follows `//...` on the command line. */
  readonly args?: readonly string[];
}

export interface Verdict {
  /** Bazel's exit status is not 0. */
  readonly fails: boolean;
  /** The first errors. */
  readonly reason: string;
}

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

/** All workspaces of a version take turns in one folder below `cache`, so that one server of Bazel serves them. */
export class Judge {
  constructor(
    private readonly wrapper: string,
    private readonly cache: string,
  ) {}

  /** Gives null if the workspace makes Bazel crash. */
  verdictOn(major: number, question: Question): Verdict | null {
    const name = `verdicts-${major}/${digestOf(question)}.json`;
    const path = join(this.cache, name);
    if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8")) as Verdict | null;
    const verdict = this.ask(major, question);
    writeFiles(this.cache, { [`${name}.new`]: JSON.stringify(verdict) });
    renameSync(`${path}.new`, path);
    return verdict;
  }

  private ask(major: number, { files, args = [] }: Question): Verdict | null {
    const root = resolve(this.cache, `workspace-${major}`);
    mkdirSync(root, { recursive: true });
    for (const entry of readdirSync(root)) rmSync(join(root, entry), { recursive: true });
    writeFiles(root, files);
    const variables = { BAZEL: String(major), WARM: "1" };
    const { status, stderr } = runBazel(this.wrapper, root, ["check", "//...", ...args], variables);
    if (stderr.includes("FATAL: bazel crashed")) return null;
    if (!STATUSES_OF_A_VERDICT.includes(status ?? -1) && !BAD_START.test(stderr))
      throw new Error(`Bazel gave no verdict on ${root}, but the status ${status}:\n${stderr}`);
    const errors = stderr.split("\n").filter((line) => /^(ERROR|Error)/.test(line));
    return { fails: status !== 0, reason: errors.slice(0, 3).join(" ").replaceAll(`${root}/`, "") };
  }
}
