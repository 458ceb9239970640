/** Where the server of a workspace listens. Every run of a query asks, so this file loads and reads little. */
import { lstatSync, mkdirSync, readdirSync, statSync, type Stats } from "node:fs";
import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import { WORKSPACE_MARKERS } from "../../bazel/file-kinds";
import { errorCode, Failure, ioFailure } from "../failure";

export interface Address {
  /** This is the workspace's root. */
  readonly root: string;
  readonly socket: string;
}

/** macOS allows 104 bytes with the final NUL, and Node cuts a longer path short without a word. */
const LONGEST_SOCKET_PATH = 103;
const NAME_LENGTH = 16;

/** Gives the address for the current folder, if a socket is there that only this user can have made. */
export function addressInUse(): Address | undefined {
  if (process.platform === "win32") return undefined;
  try {
    const folder = socketFolder();
    if (!isPrivate(lstatSync(folder, { throwIfNoEntry: false }))) return undefined;
    const address = addressIn(folder);
    return lstatSync(address.socket, { throwIfNoEntry: false })?.isSocket() ? address : undefined;
  } catch {
    // The command will say what is wrong with the current folder.
    return undefined;
  }
}

/** Gives the address for the current folder, and makes the folder of its socket. */
export function prepareAddress(): Address {
  if (process.platform === "win32")
    throw new Failure(
      "the server needs a Unix socket, and so does not run on Windows; commands work without it",
    );
  const folder = socketFolder();
  const address = addressIn(folder);
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw ioFailure("make", folder, error);
  }
  if (isPrivate(lstatSync(folder))) return address;
  throw new Failure(
    `${folder} must be a folder of your own with mode 700, and no link; remove it, or set XDG_RUNTIME_DIR`,
  );
}

/** Two processes that give the same run the same code. */
export function identityOfBuild(): string {
  const files = readdirSync(__dirname).filter((name) => name.endsWith(".js"));
  const stamps = files.sort().map((name) => {
    const { ino, size, ctimeMs } = statSync(join(__dirname, name));
    return `${ino} ${size} ${ctimeMs}`;
  });
  return digest(JSON.stringify([process.version, __dirname, stamps]));
}

/** Tells a file or a folder from another that has taken its path, or has it in another container. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino, birthtimeMs } = statSync(path);
    return `${dev} ${ino} ${birthtimeMs}`;
  } catch {
    return undefined;
  }
}

function socketFolder(): string {
  const name = `larkit-${process.getuid?.() ?? 0}`;
  const fits = (base = ""): boolean =>
    isAbsolute(base) && Buffer.byteLength(join(base, name)) + 1 + NAME_LENGTH <= LONGEST_SOCKET_PATH;
  return resolve([process.env["XDG_RUNTIME_DIR"], process.env["TMPDIR"]].find(fits) ?? "/tmp", name);
}

function isPrivate(stats: Stats | undefined): boolean {
  return stats?.isDirectory() === true && stats.uid === process.getuid?.() && (stats.mode & 0o777) === 0o700;
}

function addressIn(folder: string): Address {
  const root = rootAround(process.cwd());
  if (root === undefined) throw new Failure(`${process.cwd()} is in no Bazel workspace`);
  if (folder.startsWith(join(root, sep)))
    throw new Failure(
      `the socket would lie in the workspace, in ${folder}; set XDG_RUNTIME_DIR to a folder outside`,
    );
  return { root, socket: join(folder, digest(root)) };
}

/** This only chooses the server. The run finds its workspace as any other does. */
function rootAround(folder: string): string | undefined {
  const hasMarker = WORKSPACE_MARKERS.some(
    (name) => lstatSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory() === false,
  );
  if (hasMarker) return folder;
  return dirname(folder) === folder ? undefined : rootAround(dirname(folder));
}

/** This is FNV-1a. Node's own hashes take milliseconds to load. */
function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(NAME_LENGTH, "0");
}
