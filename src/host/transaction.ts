/** Writes all the files of a change, or none. */
import * as fs from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import type { FileChange } from "../refactor/plan";
import { encode } from "../text/encoding";
import { Failure, ioFailure } from "./failure";
import { fromHere } from "./folders";
import { checkWritable, replaceFile, writeEach } from "./write";

/** `textOf` gives what a file held when it was read, if it was. Paths start at `root`. */
export async function writeTransaction(
  root: string,
  changes: readonly FileChange[],
  textOf: (path: string) => string | undefined,
): Promise<void> {
  const at = (path: string): string => fromHere(join(root, path));
  const inside = join(fs.realpathSync.native(root), sep);
  for (const { from, to, text } of changes) {
    // A file that only moves or goes is the link itself, wherever that leads.
    for (const path of [from, to])
      if (
        path !== null &&
        !(realPathOf(text === null ? dirname(at(path)) : at(path)) + sep).startsWith(inside)
      )
        throw new Failure(`cannot write ${at(path)}: it lies outside the workspace`);
    if (to !== null && to !== from && fs.lstatSync(at(to), { throwIfNoEntry: false }))
      throw new Failure(`cannot write ${at(to)}: it exists already`);
    if (from !== null && to !== null && from !== to) checkLink(root, from, to, changes);
    if (from === null || (text === null && to !== null)) continue;
    if (text !== null) checkWritable(at(from));
    if (!fs.readFileSync(at(from)).equals(encode(textOf(from) ?? "")))
      throw new Failure(`${at(from)} changed while larkit was working on it; nothing was written`);
  }
  // One item, so that Ctrl-C waits for the whole.
  await writeEach([changes], () => apply(changes, at, textOf));
  for (const { from, to } of changes)
    if (from !== null && from !== to) removeEmptyFolders(dirname(join(root, from)), root);
}

function apply(
  changes: readonly FileChange[],
  at: (path: string) => string,
  textOf: (path: string) => string | undefined,
): void {
  const undo: (() => void)[] = [];
  const rewrite = (path: string, text: string): void => replaceFile(path, text, fs.statSync(path));
  let current = "";
  try {
    for (const { from, to, text } of changes) {
      current = at(to ?? from ?? "");
      const [path, original] = [
        current,
        from === null ? "" : text === null && to !== null ? "" : (textOf(from) ?? ""),
      ];
      const made = to !== null && to !== from ? fs.mkdirSync(dirname(path), { recursive: true }) : undefined;
      if (made !== undefined) undo.push(() => fs.rmSync(made, { recursive: true }));
      if (from === null) {
        undo.push(() => fs.rmSync(path, { force: true }));
        fs.writeFileSync(path, encode(text ?? ""), { flag: "wx" });
      } else if (to === null) {
        const { mode } = fs.statSync(path);
        fs.unlinkSync(path);
        undo.push(() => fs.writeFileSync(path, encode(original), { mode }));
      } else {
        if (to !== from) fs.renameSync(at(from), path);
        if (to !== from) undo.push(() => fs.renameSync(path, at(from)));
        if (text !== null) rewrite(path, text);
        if (text !== null) undo.push(() => rewrite(path, original));
      }
    }
  } catch (error) {
    const stuck = undo.reverse().flatMap((step) => {
      try {
        step();
        return [];
      } catch (second) {
        return (second as Error).message;
      }
    });
    const outcome =
      stuck.length === 0
        ? "every file was put back"
        : `some files could not be put back: ${stuck.join("; ")}`;
    throw new Failure(`${ioFailure("write", current, error).message}; ${outcome}`);
  }
}

/** A relative link that moves must lead to the same file, or to one that moves with it. */
function checkLink(root: string, from: string, to: string, changes: readonly FileChange[]): void {
  if (!fs.lstatSync(join(root, from)).isSymbolicLink()) return;
  const target = fs.readlinkSync(join(root, from));
  const [old = "", now = ""] = [from, to].map((path) => resolve(root, dirname(path), target));
  const follows = (each: FileChange): boolean =>
    each.from !== each.to &&
    (join(root, each.from ?? "") + sep).startsWith(old + sep) &&
    join(root, each.to ?? "") === now + join(root, each.from ?? "").slice(old.length);
  if (old !== now && !changes.some(follows))
    throw new Failure(
      `cannot move ${fromHere(join(root, from))}: it is a link to ${target}, and would lead elsewhere`,
    );
}

/** Of a path that may not exist yet. */
function realPathOf(path: string): string {
  return fs.existsSync(path) ? fs.realpathSync.native(path) : realPathOf(dirname(path));
}

function removeEmptyFolders(folder: string, root: string): void {
  for (let at = folder; at !== root && fs.existsSync(at) && fs.readdirSync(at).length === 0; at = dirname(at))
    fs.rmdirSync(at);
}
