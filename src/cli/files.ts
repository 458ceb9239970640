/** What every command that works on files shares: finding them, running a task on each, and writing them back. */
import { dirname } from "node:path";
import { FILE_KINDS, type FileKind } from "../bazel/file-kinds";
import { readStandardInput, type Input } from "../host/disk/read";
import { replaceAll } from "../host/disk/write";
import { Failure } from "../host/failure";
import { runAll } from "../host/threads/pool";
import { type Outcome, type Task } from "../host/threads/tasks";
import { discover } from "../project/discover";
import type { Change } from "../project/format-task";
import type { FoundFile, Project } from "../project/project";
import type { Values } from "./command";
import { wholeNumber } from "./options/arguments";
import { OUTSIDE_OPTION } from "./reporters/passed-over";
import type { Problems } from "./reporters/problems";
import { Progress } from "./reporters/progress";
import type { Terminal } from "./terminal";

export const FILE_OPTIONS = {
  type: { value: "KIND", choices: ["auto", ...FILE_KINDS], help: "Treat every file as" },
  "stdin-filename": { value: "PATH", help: "Read standard input, and treat it as this file" },
  config: { value: "FILE", help: "Use these settings, not the nearest .starlarkrc.json" },
  threads: { value: "N", help: "Use this many threads, not as many as the work repays" },
  ...OUTSIDE_OPTION,
} as const;

type Flags = Values<typeof FILE_OPTIONS>;

export interface Selection {
  readonly files: readonly (FoundFile & Input)[];
  readonly excluded: number;
  /** The text of standard input, when that is the one file. */
  readonly standardInput: string | undefined;
  readonly forcedKind: FileKind | undefined;
}

export async function selectFiles(
  project: Project,
  paths: readonly string[],
  flags: Flags,
  problems: Problems,
): Promise<Selection> {
  const name = flags["stdin-filename"];
  const forcedKind = flags.type === "auto" ? undefined : flags.type;
  if (!paths.includes("-") && name === undefined) {
    const { files, excluded, failures } = discover(project, paths.length > 0 ? paths : ["."]);
    for (const failure of failures) problems.fail(failure.message);
    if (files.length + excluded === 0 && [...project.checkout.passedOver.values()].includes("outside"))
      problems.fail("no file was looked at, and some were passed over");
    return { files, excluded, standardInput: undefined, forcedKind };
  }
  if (paths.some((path) => path !== "-"))
    throw new Failure("standard input cannot be read together with paths");
  if (name !== undefined) project.checkout.allowWithSurroundings(dirname(name));
  const file = project.locate(name ?? "<stdin>");
  const { text } = await readStandardInput(file.path);
  const isExcluded = name !== undefined && file.settings.excludes(file.folder, file.name);
  return {
    files: isExcluded ? [] : [{ ...file, text }],
    excluded: Number(isExcluded),
    standardInput: text,
    forcedKind,
  };
}

/** Pairs each job with its outcome. */
export async function runJobs<Job extends Input, Result>(
  task: Task<Job, Result>,
  jobs: readonly Job[],
  flags: Pick<Flags, "threads">,
  terminal: Terminal,
): Promise<{ path: string; outcome: Outcome<Result> }[]> {
  const progress = new Progress(terminal.err, jobs.length);
  const threads = wholeNumber("--threads", flags.threads, 1);
  const outcomes = await runAll(task, jobs, { threads, onProgress: (done) => progress.update(done) });
  progress.clear();
  return outcomes.map((outcome, index) => ({ path: jobs[index]?.path ?? "", outcome }));
}

export interface FileChange extends Change {
  readonly path: string;
}

/** Gives back the changes that were written. */
export async function writeChanges<T extends FileChange>(
  changes: readonly T[],
  problems: Problems,
): Promise<T[]> {
  const outcomes = await replaceAll(changes);
  return changes.filter(({ path }, index) => {
    const outcome = outcomes[index];
    if (outcome) problems.resultOf(outcome, path);
    return outcome?.status === "done";
  });
}
