/** Makes the entries of a baseline follow a refactoring, which moves files and rewrites labels. */
import type { BaselineEntry } from "./baseline";
import { sharedEnds } from "./shared-ends";

/** A file that a refactoring changes. Its paths are as the baseline names them. */
export interface ChangedFile {
  /** The old path is null for a new file. */
  readonly from: string | null;
  /** The new path is null for a file that is removed. */
  readonly to: string | null;
  /** The texts are absent for a file that only moves. */
  readonly texts?: { readonly before: string; readonly after: string };
}

interface Lines {
  readonly file: ChangedFile;
  /** These two are trimmed, as an entry's line is. A line that became more or less frequent is among them. */
  readonly added: readonly string[];
  readonly removed: ReadonlySet<string>;
}

/** An entry that cannot be followed stays as it is, so none is lost. */
export function followChanges(
  entries: readonly BaselineEntry[],
  files: readonly ChangedFile[],
): BaselineEntry[] {
  const all = files.map(linesOf);
  const byPath = new Map(all.map((lines) => [lines.file.from, lines]));
  return entries.flatMap((entry) => {
    const own = byPath.get(entry.path);
    if (!own) return entry;
    const moved = { ...entry, path: own.file.to ?? entry.path };
    if (!own.removed.has(entry.line)) return moved;
    const heir = heirOf(entry, [own, ...all.filter((lines) => lines !== own)]);
    if (!heir) return moved;
    // Where some lines like it stay behind, only one finding is taken to have gone.
    const stays = entry.count > 1 && own.file.texts?.after.includes(entry.line) === true;
    return stays
      ? [
          { ...moved, count: entry.count - 1 },
          { ...heir, count: 1 },
        ]
      : heir;
  });
}

/** The entry for the added line that is most like the entry's own, with the same text around the marked code. */
function heirOf(entry: BaselineEntry, candidates: readonly Lines[]): BaselineEntry | undefined {
  const start = entry.line.indexOf(entry.code);
  const before = entry.line.slice(0, start);
  const after = entry.line.slice(start + entry.code.length);
  let best: { entry: BaselineEntry; likeness: number } | undefined;
  for (const [index, { file, added }] of candidates.entries()) {
    for (const line of added) {
      const isFramed = start >= 0 && line.startsWith(before) && line.slice(before.length).endsWith(after);
      const code = line.includes(entry.code)
        ? entry.code
        : line.slice(before.length, line.length - after.length);
      // In another file, only the very same code is taken for the same finding.
      if (file.to === null || !(code === entry.code || (isFramed && index === 0))) continue;
      const likeness = likenessOf(entry.line, line);
      if (likeness > (best?.likeness ?? 0))
        best = { entry: { ...entry, path: file.to, code, line }, likeness };
    }
  }
  return best?.entry;
}

/** The share of the longer text that the two have in common at their starts and their ends. */
function likenessOf(a: string, b: string): number {
  const { head, tail } = sharedEnds(a, b);
  return (head + tail) / Math.max(a.length, b.length);
}

function linesOf(file: ChangedFile): Lines {
  const gains = new Map<string, number>();
  const count = (text: string, step: number): void => {
    for (const line of text.split("\n").map((each) => each.trim()))
      gains.set(line, (gains.get(line) ?? 0) + step);
  };
  count(file.texts?.before ?? "", -1);
  count(file.texts?.after ?? "", 1);
  gains.delete("");
  const where = (sign: number): string[] =>
    [...gains].filter(([, gain]) => Math.sign(gain) === sign).map(([line]) => line);
  return { file, added: where(1), removed: new Set(where(-1)) };
}
