/** Finds the baselines of a checkout, and rewrites those that a refactoring touches. */
import { join, resolve } from "node:path";
import { BaselineFile, baselineText } from "../../host/disk/baseline-file";
import type { Checkout } from "../../host/disk/checkout";
import type { DiskTree } from "../../host/disk/disk-tree";
import { fromHere, VERSION_CONTROL, type Folder } from "../../host/disk/folders";
import { readLoosely } from "../../host/disk/read";
import { attempt } from "../../host/threads/tasks";
import { followChanges, type ChangedFile } from "../../lint/baseline-moves";
import type { FileChange } from "../../refactor/plan/plan";
import { convertLineEndings } from "../../text/line-endings";

const LIKELY_NAME = /\.json$|baseline/i;
const LIKELY_TEXT = /^\W*"version"\s*:\s*\d+\s*,\s*"findings"\s*:\s*\[/;
const SKIPPED = [...VERSION_CONTROL, "node_modules"];

/** Gives the changes, with the new text of each baseline that they touch. `named` are baselines that a search may miss. */
export function withBaselines(
  files: DiskTree,
  changes: readonly FileChange[],
  named: readonly string[],
): { changes: FileChange[]; baselines: string[] } {
  const { checkout } = files;
  const byPath = new Map(changes.map((change) => [change.from ?? change.to, change]));
  const baselines: string[] = [];
  const found = changes.length === 0 ? [] : baselinesIn(checkout.root, checkout);
  for (const absolute of new Set([...named.map((path) => resolve(path)), ...found])) {
    checkout.demandIfLinked(absolute, "read");
    checkout.allow(absolute);
    const from = files.pathOf(absolute);
    const to = byPath.get(from)?.to ?? from;
    const old = new BaselineFile(fromHere(absolute), checkout);
    const now = new BaselineFile(join(files.root, to), checkout);
    const entries = old.read();
    const wanted = new Set(entries.map(({ path }) => path));
    const changed = changes.map((change) => describe(change, files, old));
    if (from === to && !changed.some((file) => file.from !== null && wanted.has(file.from))) continue;
    const followed = followChanges(entries, changed).map((entry) => ({
      ...entry,
      path: now.nameOf(old.pathOf(entry.path)),
    }));
    const text = baselineText(followed);
    if (text === baselineText(entries)) continue;
    byPath.set(from, { from, to, text: convertLineEndings(text, files.read(from)?.lineEnding ?? "\n") });
    baselines.push(old.path);
  }
  return { changes: [...byPath.values()], baselines };
}

function describe({ from, to, text }: FileChange, files: DiskTree, baseline: BaselineFile): ChangedFile {
  const nameOf = (path: string | null): string | null => path && baseline.nameOf(join(files.root, path));
  const names = { from: nameOf(from), to: nameOf(to) };
  if (text === null && to !== null) return names;
  return { ...names, texts: { before: (from && files.read(from)?.text) ?? "", after: text ?? "" } };
}

function baselinesIn(folder: Folder, checkout: Checkout): string[] {
  if (folder.isEmpty) return [];
  return [...folder.entries()].flatMap(([name, entry]) => {
    const path = folder.child(name);
    if (entry === "folder")
      return SKIPPED.includes(name) ? [] : baselinesIn(checkout.folders.at(path), checkout);
    if (entry !== "file" || !LIKELY_NAME.test(name) || !LIKELY_TEXT.test(readLoosely(path))) return [];
    // Another tool's report may start in the same way.
    return attempt(() => new BaselineFile(path, checkout).read()).status === "done" ? path : [];
  });
}
