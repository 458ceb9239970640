import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { LIMITS, TOO_LARGE } from "../../syntax/limits";
import { syntaxError } from "../../syntax/syntax-error";
import { decode } from "../../text/encoding";
import { Source } from "../../text/source";
import { errorCode, Failure, ioFailure } from "../failure";
import { isLink, onDisk } from "./system";

/** Enough about a file to notice that it changed after it was read. */
export interface Version {
  readonly size: number;
  readonly mtimeMs: number;
}

export interface ReadFile {
  readonly source: Source;
  readonly version: Version;
  /** What the system said just before the read. It is null for a text that is not on disk. */
  readonly stats: Stats | null;
}

/** A file to work on. With `text`, which comes from standard input, nothing is read. */
export interface Input {
  readonly path: string;
  readonly text?: string | undefined;
}

export function readInput({ path, text }: Input): ReadFile {
  return text === undefined
    ? readSource(path)
    : { source: new Source(path, text), version: { size: 0, mtimeMs: 0 }, stats: null };
}

/** Throws a `Failure` if the file cannot be read, and a `SourceError` if it is too large. */
export function readSource(path: string): ReadFile {
  const { bytes, stats } = readBytes(path, path);
  if (!bytes) throw tooLarge(path);
  const version = { size: stats.size, mtimeMs: stats.mtimeMs };
  return { source: new Source(path, decode(bytes)), version, stats };
}

export function unreadable(path: string, error: unknown, shownAs = path): Failure {
  return errorCode(error) === "ENOENT" && isLink(path)
    ? new Failure(`cannot read ${shownAs}: it is a link to nothing`)
    : ioFailure("read", shownAs, error);
}

export function notAFile(path: string): Failure {
  return new Failure(`cannot read ${path}: it is a device or a pipe, and not a file`);
}

export async function readStandardInput(path: string): Promise<Source> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > LIMITS.fileBytes) throw tooLarge(path);
    chunks.push(chunk);
  }
  return new Source(path, decode(Buffer.concat(chunks)));
}

/** Reads a small file of settings or patterns, without its byte-order mark. */
export function readSettingsText(path: string, shownAs: string): string {
  const { bytes } = readBytes(path, shownAs);
  if (!bytes) throw new Failure(`${shownAs}: ${TOO_LARGE}`);
  if (bytes.includes(0)) throw new Failure(`${shownAs}: the file is UTF-16 or binary; save it as UTF-8`);
  return decode(bytes).replace(/^\uFEFF/, "");
}

/** The text of a file in any encoding, good enough to search for ASCII. It is empty if the file cannot be read. */
export function readLoosely(path: string): string {
  try {
    return readBytes(path, path).bytes?.toString("latin1").replaceAll("\0", "") ?? "";
  } catch (error) {
    if (error instanceof Failure) return "";
    throw error;
  }
}

/** A shell hands a command another's output under these names. No other device or pipe is read. */
const STREAM = /^\/(dev\/(stdin|null|fd\/\d+)|proc\/self\/fd\/\d+)$/;

/** Without this flag, opening a pipe waits for a writer. Windows has no such flag, and needs none. */
const WITHOUT_WAITING = (constants as Partial<typeof constants>).O_NONBLOCK ?? 0;

/** The bytes are null if there are too many. They last only until the next read. */
function readBytes(path: string, shownAs: string): { bytes: Buffer | null; stats: Stats } {
  const isStream = STREAM.test(path);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(onDisk(path), constants.O_RDONLY | (isStream ? 0 : WITHOUT_WAITING));
    const stats = fstatSync(descriptor);
    if (!isStream && !stats.isFile() && !stats.isDirectory()) throw notAFile(shownAs);
    return { bytes: stats.size > LIMITS.fileBytes ? null : readAll(descriptor, stats), stats };
  } catch (error) {
    throw unreadable(path, error, shownAs);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** This serves each file that fits, since fresh memory costs more than the read. */
const READ_BUFFER = Buffer.allocUnsafeSlow(1 << 18);

/** A stream has no size, so it is read until it ends or passes the limit. */
function readAll(descriptor: number, stats: Stats): Buffer | null {
  const size = stats.isFile() ? stats.size : -1;
  let buffer = size < READ_BUFFER.length ? READ_BUFFER : Buffer.allocUnsafe(size + 1);
  let filled = 0;
  for (;;) {
    const count = readSync(descriptor, buffer, filled, buffer.length - filled, null);
    filled += count;
    if (count === 0 || filled === size) return buffer.subarray(0, filled);
    if (filled > LIMITS.fileBytes) return null;
    if (filled === buffer.length) buffer = Buffer.concat([buffer], 2 * filled);
  }
}

function tooLarge(path: string): Error {
  return syntaxError(new Source(path, ""), { start: 0, end: 0 }, { message: TOO_LARGE });
}
