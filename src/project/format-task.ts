import { formatTree, isFormatted, type FormatSettings } from "../format/format";
import { digestOfShared } from "../host/cache/digest";
import { unifiedDiff } from "../host/diff";
import { readInput, type Input, type ReadFile, type Version } from "../host/disk/read";
import type { Task } from "../host/threads/tasks";
import { parseSource } from "../syntax/parse";
import type { Source } from "../text/source";

/** How much is wanted of a file's new text: just the fact that it differs, a diff, or the text. */
export type Wanted = "verdict" | "diff" | "text";

export interface FormatJob extends Input {
  readonly format: FormatSettings;
  readonly wanted: Wanted;
}

export interface Change {
  readonly output: string;
  readonly version: Version;
}

export const FORMAT_TASK: Task<FormatJob, Change | null> = {
  name: "format",
  mostThreads: 8,
  start:
    ({ witness }) =>
    (job) =>
      formatFile(job, witness?.readInput(job) ?? readInput(job)),
  keeping: {
    describe: (job) => (job.text === undefined ? JSON.stringify(spelledShortly(job)) : null),
    mayKeep: mayKeepChange,
  },
};

/** All the jobs of a run share a few tables, which are large. */
export function spelledShortly(job: FormatJob): object {
  return { ...job, format: { ...job.format, tables: digestOfShared(job.format.tables) } };
}

/** A new text is written or shown once, and its `version` holds for that run alone. */
export function mayKeepChange({ wanted }: FormatJob, change: Change | null): boolean {
  return change === null || wanted === "verdict";
}

/** Gives null for a file that is formatted already. */
function formatFile(job: FormatJob, { source, version }: ReadFile): Change | null {
  const tree = parseSource(source);
  if (job.wanted === "verdict") return isFormatted(tree, job.format) ? null : { output: "", version };
  const text = formatTree(tree, job.format);
  if (text === source.text) return null;
  return { output: outputOf(job.wanted, source, text), version };
}

/** Gives as much of a file's new text as is wanted. */
export function outputOf(wanted: Wanted, old: Source, text: string): string {
  if (wanted === "verdict") return "";
  return wanted === "diff" ? unifiedDiff(old.path, old.text, text) : text;
}
