/**
 * A baseline lists the findings that a project has agreed to live with. A finding is known by its file, its
 * rule and the code that it marks, and not by its position or its wording, so that it survives moved lines,
 * reformatting and new releases.
 */
import type { Diagnostic } from "../text/diagnostic";
import { remember } from "../text/remember";
import { RULES } from "./rules.generated";

export const BASELINE_VERSION = 1;

export interface BaselineEntry {
  /** The path is from the baseline's folder, with forward slashes. */
  readonly path: string;
  readonly rule: string;
  /** The marked code, as far as it is on the finding's first line. */
  readonly code: string;
  /** The whole of that line. It only helps to tell equal findings apart. */
  readonly line: string;
  readonly count: number;
}

const ONCE_PER_FILE = new Set(RULES.filter(({ oncePerFile }) => oncePerFile).map(({ name }) => name));
const NOT_RULES = ["syntax", "format", "fix", "bazelrc"];

export function canBeBaselined({ rule }: Diagnostic): boolean {
  return !NOT_RULES.includes(rule);
}

export function entryOf(
  { rule, excerpt: { before, marked, after } }: Diagnostic,
  path: string,
): BaselineEntry {
  if (ONCE_PER_FILE.has(rule)) return { path, rule, code: "", line: "", count: 1 };
  return { path, rule, code: marked, line: (before + marked + after).trim(), count: 1 };
}

/** Merges equal entries, and sorts them so that the file changes little from one update to the next. */
export function tally(entries: readonly BaselineEntry[]): BaselineEntry[] {
  const merged = new Map<string, BaselineEntry>();
  for (const entry of entries) {
    const key = [entry.path, entry.rule, entry.code, entry.line].join("\0");
    merged.set(key, { ...entry, count: (merged.get(key)?.count ?? 0) + entry.count });
  }
  return [...merged].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

/**
 * Which of the findings the baseline excuses. An entry excuses as many as its count, and goes first to those
 * that are most like it, so that among similar findings it is the new one that is reported.
 */
export function excused(
  baseline: readonly BaselineEntry[],
  findings: readonly BaselineEntry[],
): Set<BaselineEntry> {
  const stock = baseline.map((entry) => ({ entry, left: entry.count }));
  const result = new Set<BaselineEntry>();
  for (const { key, fits } of LIKENESSES) {
    const keyOf = (entry: BaselineEntry): string => [entry.path, entry.rule, key(entry)].join("\0");
    const shelves = new Map<string, typeof stock>();
    for (const item of stock) if (item.left > 0) remember(shelves, keyOf(item.entry), () => []).push(item);
    for (const finding of findings) {
      const shelf = result.has(finding) ? undefined : shelves.get(keyOf(finding));
      const item = shelf?.findLast(({ entry }) => fits?.(plain(entry.code), plain(finding.code)) ?? true);
      if (!item) continue;
      result.add(finding);
      item.left--;
      if (item.left === 0) shelf?.splice(shelf.lastIndexOf(item), 1);
    }
  }
  return result;
}

/** Spaces, commas and the kind of quotes are the formatter's business. */
function plain(code: string): string {
  return code.replace(/[\s,]/g, "").replaceAll("'", '"');
}

/** Whether `start` is the first line of `whole`, broken within brackets or after an operator. */
function isCutFrom(start: string, whole: string): boolean {
  const count = (brackets: RegExp): number => start.match(brackets)?.length ?? 0;
  return whole.startsWith(start) && (count(/[([{]/g) > count(/[)\]}]/g) || /[-+*/%|\\]$/.test(start));
}

interface Likeness {
  readonly key: (entry: BaselineEntry) => string;
  readonly fits?: (a: string, b: string) => boolean;
}

const LIKENESSES: readonly Likeness[] = [
  { key: ({ code, line }) => `${plain(code)}\0${plain(line)}` },
  { key: ({ code }) => plain(code) },
  // Formatting moves line breaks, and with them the end of the code's first line.
  { key: ({ code }) => plain(code).replace(/\W.*/s, ""), fits: (a, b) => isCutFrom(a, b) || isCutFrom(b, a) },
];
