import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  lstatSync,
  openSync,
  rename as renameLater,
  type Stats,
  writeFileSync,
} from "node:fs";
import { basename, dirname, sep } from "node:path";
import { encode } from "../../text/encoding";
import { errorCode, Failure, ioFailure } from "../failure";
import { pause } from "../pause";
import { attempt, type Outcome } from "../threads/tasks";
import type { Version } from "./read";
import { makeFolders, onDisk, readWhole, realPath, removeFile, rename, stat } from "./system";

const LISTEN_EVERY_MS = 20;
/** A rename mostly waits for the disk, and several can wait at once. */
const MOST_RENAMES_AT_ONCE = 32;
/** Another run holds a temporary file for milliseconds. One that is older than this was left by a kill. */
const STALE_AFTER_MS = 3000;
const STOP_SIGNALS = new Map<NodeJS.Signals, number>([
  ["SIGHUP", 1],
  ["SIGINT", 2],
  ["SIGTERM", 15],
]);

export interface Replacement {
  readonly path: string;
  readonly output: string;
  readonly version: Version;
}

/** The new text of a file, which lies beside it. */
interface Staged {
  readonly temporary: string;
  readonly target: string;
}

/**
 * Replaces a file's contents in one step, so that a reader or a crash sees all of the old text or all of the
 * new. A link stays a link, and the file keeps its mode. Nothing is written if it is no longer `version`.
 */
export function replaceFile(path: string, output: string, version: Version): void {
  const staged = stage({ path, output, version });
  try {
    if (staged) rename(staged.temporary, staged.target);
  } catch (error) {
    abandon(path, staged?.temporary, error);
  }
}

/** Does `replaceFile` for many files. One that fails stops no other. */
export async function replaceAll(all: readonly Replacement[]): Promise<Outcome<unknown>[]> {
  const outcomes: Outcome<unknown>[] = [];
  await writeEach([...all.entries()], ([index, replacement]) => {
    const outcome = attempt(() => stage(replacement));
    outcomes[index] = outcome;
    if (outcome.status !== "done" || !outcome.result) return undefined;
    const { temporary, target } = outcome.result;
    return new Promise<void>((resolve) =>
      renameLater(onDisk(temporary), onDisk(target), (error) => {
        if (error) outcomes[index] = attempt(() => abandon(replacement.path, temporary, error));
        resolve();
      }),
    );
  });
  return outcomes;
}

/** Writes the new text beside the file. Gives undefined if something else has already written that very text. */
export function stage({ path, output, version }: Replacement): Staged | undefined {
  let temporary: string | undefined;
  try {
    const entry = lstatSync(onDisk(path));
    const target = entry.isSymbolicLink() ? realPath(path) : path;
    const bytes = encode(output);
    const stats = entry.isSymbolicLink() ? stat(target) : entry;
    if (!stats.isFile()) throw new Failure(`cannot write ${path}: it is not a regular file`);
    checkWritable(path, stats);

    const { name, descriptor } = openTemporary(target);
    temporary = name;
    try {
      writeFileSync(descriptor, bytes);
      keepOwner(descriptor, stats);
      fchmodSync(descriptor, stats.mode & 0o7777);
    } finally {
      closeSync(descriptor);
    }
    const { size, mtimeMs } = stat(target);
    if (size === version.size && mtimeMs === version.mtimeMs) return { temporary, target };
    if (!readWhole(target).equals(bytes))
      throw new Failure(`cannot write ${path}: it changed while larkit was working on it; run larkit again`);
    removeFile(temporary);
    return undefined;
  } catch (error) {
    return abandon(path, temporary, error);
  }
}

/** The temporary file's name follows from the target's, so it is also a lock: no other run replaces the target while it exists. */
function openTemporary(target: string): { name: string; descriptor: number } {
  const stem = `${dirname(target)}${sep}.larkit-${basename(target).slice(-50)}`;
  const open = (name: string): { name: string; descriptor: number } => ({
    name,
    descriptor: openSync(onDisk(name), "wx", 0o600),
  });
  for (const start = Date.now(); ;) {
    try {
      return open(`${stem}.tmp`);
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
    const made = lstatSync(onDisk(`${stem}.tmp`), { throwIfNoEntry: false })?.mtimeMs ?? start;
    if (Date.now() - Math.min(start, made) > STALE_AFTER_MS) break;
    pause(1);
  }
  // Its owner might only be stalled, and must not rename a file of ours that is half written.
  removeFile(`${stem}.tmp`);
  return open(`${stem}-${process.pid}.tmp`);
}

/** Makes a file that does not exist yet, and its folder. A failure leaves no part of it. */
export function createFile(path: string, text: string): void {
  let made: string | undefined;
  try {
    makeFolders(dirname(path));
    writeFileSync(onDisk(path), "", { flag: "wx" });
    made = path;
    writeFileSync(onDisk(path), encode(text));
  } catch (error) {
    abandon(path, made, error);
  }
}

function abandon(path: string, temporary: string | undefined, error: unknown): never {
  if (temporary !== undefined) removeFile(temporary);
  throw ioFailure("write", path, error);
}

/** Renaming would replace a read-only file too, so this is asked first. */
export function checkWritable(path: string, known?: Stats): void {
  try {
    if (((known ?? stat(path)).mode & 0o222) === 0)
      throw new Failure(`cannot write ${path}: it is read-only`);
    accessSync(onDisk(path), constants.W_OK);
  } catch (error) {
    throw ioFailure("write", path, error);
  }
}

/** Only root may give a file away. Anyone else who can write the file becomes its owner, as with an editor. */
function keepOwner(descriptor: number, { uid, gid }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOSYS", "ENOTSUP"].includes(errorCode(error) ?? "")) throw error;
  }
}

/**
 * Runs `write` for each item, without waiting long for the promises that it gives. Ctrl-C takes effect once all
 * that has begun is done, so it leaves no temporary file behind.
 */
export async function writeEach<T>(
  items: readonly T[],
  write: (item: T) => Promise<void> | void,
): Promise<void> {
  if (items.length > 0)
    await holdingSignals((isInterrupted) => forEachOverlapping(items, write, isInterrupted));
}

/** Keeps Ctrl-C and its like from ending the process until `work` is done. */
export async function holdingSignals(
  work: (isInterrupted: () => boolean) => Promise<void>,
  beforeStopping?: () => void,
): Promise<void> {
  const signals = [...STOP_SIGNALS.keys()];
  const received: NodeJS.Signals[] = [];
  const note = (signal: NodeJS.Signals): void => void received.push(signal);
  signals.forEach((signal) => process.on(signal, note));
  try {
    await work(() => received.length > 0);
  } finally {
    await new Promise(setImmediate);
    signals.forEach((signal) => process.off(signal, note));
    if (received[0]) {
      beforeStopping?.();
      stopBy(received[0]);
    }
  }
}

/** Begins no further item once `shouldStop` says so. It yields now and then, so that signals are heard. */
export async function forEachOverlapping<T>(
  items: readonly T[],
  write: (item: T) => Promise<void> | void,
  shouldStop: () => boolean,
): Promise<void> {
  const begun: Promise<void>[] = [];
  try {
    let listenAt = 0;
    for (const item of items) {
      if (shouldStop()) break;
      const writing = write(item);
      if (writing) begun.push(writing);
      if (begun.length > MOST_RENAMES_AT_ONCE) await begun.shift();
      if (Date.now() < listenAt) continue;
      await new Promise(setImmediate);
      listenAt = Date.now() + LISTEN_EVERY_MS;
    }
  } finally {
    await Promise.all(begun);
  }
}

function stopBy(signal: NodeJS.Signals): never {
  process.kill(process.pid, signal);
  // The first process of a container outlives a signal that it does not handle.
  process.exit(128 + (STOP_SIGNALS.get(signal) ?? 0));
}
