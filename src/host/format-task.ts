import { formatTree, isFormatted, type FormatSettings } from "../format/format";
import { parseSource } from "../syntax/parse";
import type { Source } from "../text/source";
import { unifiedDiff } from "./diff";
import { readSource, type Version } from "./read";

export interface FormatJob {
  readonly path: string;
  readonly settings: FormatSettings;
  /** How much is wanted for a file that is not formatted: just that fact, a diff, or the new text. */
  readonly wanted: "verdict" | "diff" | "text";
}

/** Null for a file that is formatted already. */
export type FormatResult = { readonly output: string; readonly version: Version } | null;

export function formatFile(job: FormatJob): FormatResult {
  const { source, version } = readSource(job.path);
  const output = formatSource(source, job);
  return output === null ? null : { output, version };
}

export function formatSource(source: Source, { settings, wanted }: FormatJob): string | null {
  const tree = parseSource(source);
  if (wanted === "verdict") return isFormatted(tree, settings) ? null : "";
  const text = formatTree(tree, settings);
  if (text === source.text) return null;
  return wanted === "diff" ? unifiedDiff(source.path, source.text, text) : text;
}
