import { sep } from "node:path";
import { quote } from "../syntax/strings";
import { fromHere } from "./disk/folders";
import { kindBehind, realPath } from "./disk/system";
import { loadOnDemand } from "./on-demand";

/** The search for a shortest diff is quadratic in its length, so a longer one replaces the whole file instead. */
const LONGEST_SEARCH = 4000;
const NO_NEWLINE = "\\ No newline at end of file";

/** A unified diff that `git apply` and `patch -p1` accept. */
export function unifiedDiff(path: string, before: string, after: string): string {
  const { structuredPatch } = loadOnDemand("diff") as typeof import("diff");
  const patch = structuredPatch("", "", before, after, "", "", { context: 3, maxEditLength: LONGEST_SEARCH });
  const hunks = (patch?.hunks ?? [wholeFile(before, after)]).map(
    ({ oldStart, oldLines, newStart, newLines, lines }) =>
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@\n${lines.join("\n")}\n`,
  );
  return `--- ${fileName("a", path)}\n+++ ${fileName("b", path)}\n${hunks.join("")}`;
}

function wholeFile(before: string, after: string): import("diff").StructuredPatchHunk {
  const old = markLines("-", before);
  const added = markLines("+", after);
  const count = (lines: string[]): number => lines.length - Number(lines.at(-1) === NO_NEWLINE);
  return {
    oldStart: 1,
    oldLines: count(old),
    newStart: 1,
    newLines: count(added),
    lines: [...old, ...added],
  };
}

function markLines(mark: string, text: string): string[] {
  const lines = text.split("\n").map((line) => mark + line);
  return lines.at(-1) === mark ? lines.slice(0, -1) : [...lines, NO_NEWLINE];
}

/** An empty range is numbered by the line before it. */
function range(start: number, lines: number): string {
  return `${lines === 0 ? start - 1 : start},${lines}`;
}

/** A patch names a file from the current folder, and by its own name rather than a link's. */
function patchedFile(path: string): string {
  return fromHere(kindBehind(path) === "file" ? realPath(path) : path);
}

function fileName(side: string, path: string): string {
  const name = `${side}/${patchedFile(path).replaceAll(sep, "/")}`;
  if (/[\p{Cc}"\\]/u.test(name)) return quote(name);
  return name.includes(" ") ? `${name}\t` : name;
}
