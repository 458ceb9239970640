/** The user's cache folder. Whatever is wrong with it or with a file in it, that file just counts as absent. */
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { loadOnDemand } from "../on-demand";
import { digestOf } from "./digest";

const DAY_MS = 24 * 60 * 60 * 1000;
export const KEPT_FOR_MS = 30 * DAY_MS;
const MOST_BYTES = 500 * 2 ** 20;
/** Only files with such names are ever removed, since the user may name a folder that holds others. */
const OUR_FILE = /^[0-9a-f]{64}\.larkit(\.\d+-\w+)?$/;
const DIGEST_LENGTH = 64;
const WRITABLE_BY_OTHERS = 0o022;

/** Where the cache lies, if the user has a place for one. */
export function cacheFolderPath(): string | undefined {
  const { LARKIT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (LARKIT_CACHE_DIR) return resolve(LARKIT_CACHE_DIR);
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, "larkit");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "larkit", "Cache");
  const home = homeFolder();
  if (!isAbsolute(home)) return undefined;
  return join(home, process.platform === "darwin" ? "Library/Caches" : ".cache", "larkit");
}

function homeFolder(): string {
  try {
    return (loadOnDemand("node:os") as typeof import("node:os")).homedir();
  } catch {
    // A container may run under a user that has no account.
    return "";
  }
}

/** One file of the cache. It starts with the digest of its key and its contents, so damage and renaming both show. */
export class CacheFile {
  private readonly path: string;
  private isNew = true;

  constructor(
    private readonly folder: string,
    private readonly key: string,
  ) {
    this.path = join(folder, `${digestOf(key)}.larkit`);
  }

  read(): Buffer | undefined {
    const bytes = orNothing(() => readOwnFile(this.path));
    const contents = bytes?.subarray(DIGEST_LENGTH);
    if (!contents || bytes?.toString("latin1", 0, DIGEST_LENGTH) !== this.seal(contents)) return undefined;
    this.isNew = false;
    return contents;
  }

  /** A reader sees the old file or the new one. Of two runs at once, the later one's stays. */
  write(contents: Uint8Array): void {
    const temporary = `${this.path}.${process.pid}-${Math.random().toString(36).slice(2)}`;
    try {
      if (this.isNew) mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      const bytes = Buffer.concat([Buffer.from(this.seal(contents)), contents]);
      writeFileSync(temporary, bytes, { flag: "wx", mode: 0o600 });
      renameSync(temporary, this.path);
    } catch {
      orNothing(() => unlinkSync(temporary));
    }
    if (this.isNew) orNothing(() => removeOldFiles(this.folder));
  }

  private seal(contents: Uint8Array): string {
    return digestOf(this.key + digestOf(contents));
  }
}

/** A file that another user owns, or could have changed, is foreign. */
function readOwnFile(path: string): Buffer | undefined {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  const user = process.getuid?.();
  const isForeign = user !== undefined && (stats.uid !== user || (stats.mode & WRITABLE_BY_OTHERS) !== 0);
  return isForeign ? undefined : readFileSync(path);
}

/** Keeps the newest files, as far as they are young enough and fit. */
function removeOldFiles(folder: string): void {
  const files = readdirSync(folder)
    .filter((name) => OUR_FILE.test(name))
    .map((name) => ({ name, stats: lstatSync(join(folder, name), { throwIfNoEntry: false }) }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
  let bytes = 0;
  for (const { name, stats } of files) {
    bytes += stats?.size ?? 0;
    if (bytes > MOST_BYTES || (stats?.mtimeMs ?? 0) < Date.now() - KEPT_FOR_MS)
      orNothing(() => unlinkSync(join(folder, name)));
  }
}

function orNothing<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
