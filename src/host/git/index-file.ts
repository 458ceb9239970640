/**
 * Reads git's index, in its versions 2 to 4: https://git-scm.com/docs/gitformat-index
 *
 * To ask git would double the time of a short run, and git is missing or distrusts the folder in many containers.
 */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { asBytes, decode } from "../../text/encoding";
import { fromHere } from "../disk/folders";
import { exists, onDisk } from "../disk/system";
import { Failure, ioFailure } from "../failure";

const SIGNATURE = "DIRC";
const HEADER_BYTES = 12;
const MODE_OFFSET = 24;
const HASH_OFFSET = 40;
const SUBMODULE_MODE = 0o160000;
const HAS_MORE_FLAGS = 0x4000;
const SKIP_WORKTREE = 0x4000;

/** What git tracks in one repository. Paths start at its root, and use forward slashes. */
export class GitIndex {
  readonly submodules = new Set<string>();
  /** What a sparse checkout leaves off the disk. A path that stands for a whole folder ends in `/`. */
  readonly skipped: string[] = [];
  /** These hold a character for each byte, so that their order is git's. */
  private readonly names: string[] = [];

  /** A repository to which nothing was ever added has no such file. */
  constructor(
    path: string,
    private readonly hashBytes: number,
  ) {
    if (exists(path)) this.read(path);
  }

  /** A folder's path must end in `/`. It is tracked if it is a submodule, or if anything in it is tracked. */
  tracks(path: string): boolean {
    const wanted = asBytes(path);
    let low = 0;
    let high = this.names.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.names[middle] ?? "") < wanted) low = middle + 1;
      else high = middle;
    }
    const next = this.names[low] ?? "";
    if (!path.endsWith("/")) return next === wanted;
    return next.startsWith(wanted) || this.submodules.has(path.slice(0, -1));
  }

  private read(path: string): void {
    let shared: string | undefined;
    try {
      const bytes = readFileSync(onDisk(path));
      shared = this.sharedIndexOf(bytes, this.readEntries(bytes));
    } catch (error) {
      if ((error as Error).name !== "RangeError") throw ioFailure("read", fromHere(path), error);
      throw new Failure(`cannot read ${fromHere(path)}: it is damaged, or of a later version of git`);
    }
    if (shared === undefined) return;
    // A split index also marks the shared entries that are gone. To count them as tracked only checks a file more.
    this.read(join(dirname(path), `sharedindex.${shared}`));
    this.names.sort();
  }

  /** Gives the offset at which the entries end. */
  private readEntries(bytes: Buffer): number {
    const text = bytes.toString("latin1");
    const version = bytes.readUInt32BE(4);
    if (!text.startsWith(SIGNATURE) || version < 2 || version > 4) throw new RangeError();
    let at = HEADER_BYTES;
    let name = "";
    for (let left = bytes.readUInt32BE(8); left > 0; left--) {
      const start = at;
      at += HASH_OFFSET + this.hashBytes + 2;
      const hasMoreFlags = (bytes.readUInt16BE(at - 2) & HAS_MORE_FLAGS) !== 0;
      const isSkipped = hasMoreFlags && (bytes.readUInt16BE(at) & SKIP_WORKTREE) !== 0;
      if (hasMoreFlags) at += 2;

      // Version 4 says how much of the end of the previous name to drop, and then gives the rest.
      let dropped = name.length;
      if (version === 4) {
        dropped = bytes.readUInt8(at) & 0x7f;
        while (bytes.readUInt8(at++) & 0x80) dropped = ((dropped + 1) << 7) | (bytes.readUInt8(at) & 0x7f);
      }
      const end = text.indexOf("\0", at);
      if (end < 0) throw new RangeError();
      name = name.slice(0, name.length - dropped) + text.slice(at, end);
      // The older versions pad an entry to a multiple of eight bytes.
      at = version === 4 ? end + 1 : start + ((end - start + 8) & ~7);

      if (name === "") continue;
      this.names.push(name);
      if (isSkipped) this.skipped.push(asText(name));
      if (bytes.readUInt32BE(start + MODE_OFFSET) === SUBMODULE_MODE) this.submodules.add(asText(name));
    }
    return at;
  }

  /** The hash of the file that holds the other entries, if the index is split. */
  private sharedIndexOf(bytes: Buffer, start: number): string | undefined {
    for (let at = start; at + 8 <= bytes.length - this.hashBytes; at += 8 + bytes.readUInt32BE(at + 4)) {
      if (bytes.toString("latin1", at, at + 4) !== "link") continue;
      const hash = bytes.toString("hex", at + 8, at + 8 + this.hashBytes);
      return /^0+$/.test(hash) ? undefined : hash;
    }
    return undefined;
  }
}

function asText(name: string): string {
  return decode(Buffer.from(name, "latin1"));
}
