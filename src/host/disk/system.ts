/**
 * The file system's calls, for paths as larkit holds them. A name that is not UTF-8 is decoded as a file's text is,
 * so it loses nothing. Node would put U+FFFD in its place, and could then not find the file again.
 */
import {
  type Dirent,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { dirname } from "node:path";
import { decode, encode, isRawByte } from "../../text/encoding";
import { errorCode } from "../failure";

/** A device, a pipe and a socket are `special`. */
export type Entry = "file" | "folder" | "link" | "special";

export const LOST_BYTE = "\uFFFD";

/** The path in the form that Node's own functions need. */
export function onDisk(path: string): string | Buffer {
  return isRawByte(path) ? Buffer.from(encode(path)) : path;
}

/** Node also loses such bytes from the current folder's path, and then no relative path resolves. This gives them back. */
export function mendCurrentFolder(): void {
  if (!process.cwd().includes(LOST_BYTE)) return;
  const path = realPath(".");
  process.cwd = (): string => path;
}

export function exists(path: string): boolean {
  return existsSync(onDisk(path));
}

/** Unlike `exists`, this is true of a link to nothing, and of a path that the system will not let us see. */
export function mayExist(path: string): boolean {
  try {
    lstatSync(onDisk(path));
    return true;
  } catch (error) {
    return !["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "");
  }
}

/** Follows links, and throws the system's error where they lead to nothing. */
export function stat(path: string): Stats {
  return statSync(onDisk(path));
}

/** What a path leads to, through any links. It is undefined if that is nothing, or cannot be found out. */
export function kindBehind(path: string): Entry | undefined {
  try {
    return kindOf(stat(path));
  } catch {
    return undefined;
  }
}

export function isLink(path: string): boolean {
  return lstatSync(onDisk(path), { throwIfNoEntry: false })?.isSymbolicLink() === true;
}

/** Throws the system's error if the path leads to nothing. */
export function realPath(path: string): string {
  const real = realpathSync.native(onDisk(path));
  return real.includes(LOST_BYTE) ? decode(realpathSync.native(onDisk(path), "buffer")) : real;
}

export function readLink(path: string): string {
  return decode(readlinkSync(onDisk(path), "buffer"));
}

export function readWhole(path: string): Buffer {
  return readFileSync(onDisk(path));
}

export function rename(from: string, to: string): void {
  renameSync(onDisk(from), onDisk(to));
}

/** A file that is not there is no error. */
export function removeFile(path: string): void {
  rmSync(onDisk(path), { force: true });
}

/** Makes a folder and those above it. It gives the outermost that it had to make. */
export function makeFolders(path: string): string | undefined {
  let outermost: string | undefined;
  for (let at = path; !exists(at) && dirname(at) !== at; at = dirname(at)) outermost = at;
  mkdirSync(onDisk(path), { recursive: true });
  return outermost;
}

export function listFolder(path: string): Map<string, Entry> {
  const listing = new Map<string, Entry>();
  const entries = readdirSync(onDisk(path), { withFileTypes: true });
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index] as Dirent;
    if (entry.name.includes(LOST_BYTE)) return listAsBytes(path);
    listing.set(entry.name, kindOf(entry));
  }
  return listing;
}

function listAsBytes(path: string): Map<string, Entry> {
  const entries = readdirSync(onDisk(path), { withFileTypes: true, encoding: "buffer" });
  return new Map(entries.map((entry) => [decode(entry.name), kindOf(entry)]));
}

function kindOf(entry: Dirent<string | Buffer> | Stats): Entry {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "folder";
  return entry.isSymbolicLink() ? "link" : "special";
}
