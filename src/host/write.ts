import * as fs from "node:fs";
import { dirname, sep } from "node:path";
import { encode } from "../text/encoding";
import { errorCode, Failure, ioFailure } from "./failure";
import type { Version } from "./read";

const LISTEN_EVERY_MS = 20;

/**
 * Replaces a file's contents in one step, so that a reader or a crash sees all of the old text or all of the
 * new. A link stays a link, and the file keeps its mode. Nothing is written if it is no longer `version`.
 */
export function replaceFile(path: string, text: string, version: Version): void {
  let temporary: string | undefined;
  try {
    const entry = fs.lstatSync(path);
    const target = entry.isSymbolicLink() ? fs.realpathSync.native(path) : path;
    const stats = entry.isSymbolicLink() ? fs.statSync(target) : entry;
    const bytes = encode(text);
    if (!stats.isFile()) throw new Failure(`cannot write ${path}: it is not a regular file`);
    if (stats.size !== version.size || stats.mtimeMs !== version.mtimeMs) {
      if (fs.readFileSync(target).equals(bytes)) return;
      throw new Failure(`cannot write ${path}: it changed while larkit was working on it; run larkit again`);
    }
    checkWritable(path, stats);

    const name = `${dirname(target)}${sep}.larkit-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
    const descriptor = fs.openSync(name, "wx", 0o600);
    temporary = name;
    try {
      fs.writeFileSync(descriptor, bytes);
      keepOwner(descriptor, stats);
      fs.fchmodSync(descriptor, stats.mode & 0o7777);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
    throw ioFailure("write", path, error);
  }
}

/** Renaming would replace a read-only file too, so this is asked first. */
export function checkWritable(path: string, known?: fs.Stats): void {
  try {
    if (((known ?? fs.statSync(path)).mode & 0o222) === 0)
      throw new Failure(`cannot write ${path}: it is read-only`);
    fs.accessSync(path, fs.constants.W_OK);
  } catch (error) {
    throw ioFailure("write", path, error);
  }
}

/** Only root may give a file away. Anyone else who can write the file becomes its owner, as with an editor. */
function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOSYS", "ENOTSUP"].includes(errorCode(error) ?? "")) throw error;
  }
}

/**
 * Runs `write` for each item. Ctrl-C takes effect between two items, never within one, so it leaves no
 * temporary file behind.
 */
export async function writeEach<T>(items: readonly T[], write: (item: T) => void): Promise<void> {
  if (items.length === 0) return;
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const stop = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  const release = (): void => signals.forEach((signal) => process.off(signal, stop));
  signals.forEach((signal) => process.on(signal, stop));
  try {
    let listenAt = 0;
    for (const item of items) {
      write(item);
      if (Date.now() < listenAt) continue;
      await new Promise(setImmediate);
      listenAt = Date.now() + LISTEN_EVERY_MS;
    }
    await new Promise(setImmediate);
  } finally {
    release();
  }
}
