import { closeSync, fstatSync, lstatSync, openSync, readFileSync, readSync, type Stats } from "node:fs";
import { LIMITS, TOO_LARGE } from "../syntax/limits";
import { syntaxError } from "../syntax/syntax-error";
import { decode } from "../text/encoding";
import { Source } from "../text/source";
import { errorCode, Failure, ioFailure } from "./failure";

/** Enough about a file to notice that it changed after it was read. */
export interface Version {
  readonly size: number;
  readonly mtimeMs: number;
}

export interface ReadFile {
  readonly source: Source;
  readonly version: Version;
}

/** A file to work on. With `text`, which comes from standard input, nothing is read. */
export interface Input {
  readonly path: string;
  readonly text?: string | undefined;
}

export function readInput({ path, text }: Input): ReadFile {
  return text === undefined
    ? readSource(path)
    : { source: new Source(path, text), version: { size: 0, mtimeMs: 0 } };
}

/** Throws a `Failure` if the file cannot be read, and a `SourceError` if it is too large. */
export function readSource(path: string): ReadFile {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const stats = fstatSync(descriptor);
    if (stats.size > LIMITS.fileBytes) throw tooLarge(path);
    const source = new Source(path, decode(readAll(descriptor, stats, path)));
    return { source, version: { size: stats.size, mtimeMs: stats.mtimeMs } };
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function unreadable(path: string, error: unknown): Failure {
  const dangles = errorCode(error) === "ENOENT" && lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  return dangles
    ? new Failure(`cannot read ${path}: it is a link to nothing`)
    : ioFailure("read", path, error);
}

export async function readStandardInput(path: string): Promise<Source> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge(path);
    chunks.push(chunk);
  }
  return new Source(path, decode(Buffer.concat(chunks)));
}

/** Reads a small file of settings or patterns, without its byte-order mark. */
export function readSettingsText(path: string, shownAs: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw ioFailure("read", shownAs, error);
  }
  if (bytes.includes(0)) throw new Failure(`${shownAs}: the file is UTF-16 or binary; save it as UTF-8`);
  return decode(bytes).replace(/^\uFEFF/, "");
}

/** Serves each file that fits, since fresh memory costs more than the read. */
const READ_BUFFER = Buffer.allocUnsafeSlow(1 << 18);

/** A pipe or a device has no size, so it is read until it ends or passes the limit. The bytes last until the next read. */
function readAll(descriptor: number, stats: Stats, path: string): Buffer {
  const size = stats.isFile() ? stats.size : -1;
  let buffer = size < READ_BUFFER.length ? READ_BUFFER : Buffer.allocUnsafe(size + 1);
  let filled = 0;
  for (;;) {
    const count = readSync(descriptor, buffer, filled, buffer.length - filled, null);
    filled += count;
    if (count === 0 || filled === size) return buffer.subarray(0, filled);
    if (filled > LIMITS.fileBytes) throw tooLarge(path);
    if (filled === buffer.length) buffer = Buffer.concat([buffer], 2 * filled);
  }
}

function tooLarge(path: string): Error {
  return syntaxError(new Source(path, ""), { start: 0, end: 0 }, { message: TOO_LARGE });
}
