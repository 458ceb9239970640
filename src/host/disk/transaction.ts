/** Writes all the files of a change, or none. */
import { readdirSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix, resolve, sep } from "node:path";
import type { FileChange } from "../../refactor/plan/plan";
import { encode } from "../../text/encoding";
import { Failure, ioFailure } from "../failure";
import { fromHere, liesIn } from "./folders";
import {
  exists,
  isLink,
  makeFolders,
  mayExist,
  onDisk,
  readLink,
  readWhole,
  realPath,
  removeFile,
  rename,
  stat,
} from "./system";
import { checkWritable, createFile, replaceFile, stage, writeEach } from "./write";

/** `textOf` gives what a file held when it was read, if it was. Paths start at `root`. */
export async function writeTransaction(
  root: string,
  changes: readonly FileChange[],
  textOf: (path: string) => string | undefined,
): Promise<void> {
  const at = (path: string): string => fromHere(join(root, path));
  for (const { from, to, text } of changes) {
    // A file that only moves or goes is the link itself, wherever that leads.
    for (const path of [from, to])
      if (path !== null && leadsOut(root, text === null ? posix.dirname(path) : path))
        throw new Failure(`cannot write ${at(path)}: it lies outside the workspace`);
    if (to !== null && to !== from && mayExist(at(to)))
      throw new Failure(`cannot write ${at(to)}: it exists already`);
    if (from !== null && to !== null && from !== to) checkLink(root, from, to, changes);
    if (from === null || (text === null && to !== null)) continue;
    if (text !== null) checkWritable(at(from));
    if (!readWhole(at(from)).equals(encode(textOf(from) ?? "")))
      throw new Failure(`${at(from)} changed while larkit was working on it; nothing was written`);
  }
  // All changes are one item, so that Ctrl-C waits for the whole.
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
  const staged = new Map<
    string,
    { readonly temporary: string; readonly from: string; readonly text: string }
  >();
  let current = "";
  try {
    // All that needs space on the disk comes first, since putting a text back would need space too.
    for (const { from, to, text } of changes) {
      if (to === null) continue;
      const path = at(to);
      current = path;
      const made = to === from ? undefined : makeFolders(dirname(path));
      if (made !== undefined) undo.push(() => rmSync(onDisk(made), { recursive: true }));
      if (from === null) {
        createFile(path, text ?? "");
        undo.push(() => removeFile(path));
      } else if (text !== null) {
        current = at(from);
        const real = realPath(current);
        if (staged.get(real)?.text === text) continue;
        if (staged.has(real))
          throw new Failure(`cannot write ${current}: a link to the same file would get another text`);
        const temporary = stage({ path: current, output: text, version: stat(real) })?.temporary;
        if (temporary === undefined) continue;
        staged.set(real, { temporary, from, text });
        undo.push(() => removeFile(temporary));
      }
    }
    for (const [real, { temporary, from }] of staged) {
      current = at(from);
      rename(temporary, real);
      undo.push(() => replaceFile(real, textOf(from) ?? "", stat(real)));
    }
    for (const { from, to } of changes) {
      if (from === null || from === to) continue;
      current = at(to ?? from);
      undo.push(to === null ? remove(at(from), textOf(from) ?? "") : move(at(from), at(to)));
    }
  } catch (error) {
    const outcome = rollBack(undo);
    throw new Failure(`${ioFailure("write", current, error).message}; ${outcome}`);
  }
}

/** Takes the steps from last to first, and says how that went. */
function rollBack(undo: readonly (() => void)[]): string {
  const stuck: string[] = [];
  for (const step of undo.toReversed()) {
    try {
      step();
    } catch (error) {
      stuck.push((error as Error).message);
    }
  }
  return stuck.length === 0
    ? "every file was put back"
    : `some files could not be put back: ${stuck.join("; ")}`;
}

/** This and `move` give what undoes them. */
function remove(path: string, text: string): () => void {
  const { mode } = stat(path);
  removeFile(path);
  return () => writeFileSync(onDisk(path), encode(text), { mode });
}

function move(from: string, to: string): () => void {
  rename(from, to);
  return () => rename(to, from);
}

/** A relative link that moves must lead to the same file, or to one that moves with it. */
function checkLink(root: string, from: string, to: string, changes: readonly FileChange[]): void {
  if (!isLink(join(root, from))) return;
  const target = readLink(join(root, from));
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

/** Whether a link takes a path out of the workspace. One that is plainly outside, as a baseline may be, is meant so. */
function leadsOut(root: string, path: string): boolean {
  let known = join(root, path);
  while (!exists(known)) known = dirname(known);
  return !path.startsWith("../") && !liesIn(realPath(root), realPath(known));
}

function removeEmptyFolders(folder: string, root: string): void {
  for (let at = folder; at !== root && exists(at) && readdirSync(onDisk(at)).length === 0; at = dirname(at))
    rmdirSync(onDisk(at));
}
