/** What MODULE.bazel.lock tells of the modules that are not on disk: https://bazel.build/external/lockfile */
import type { FileTree } from "../../files/file-tree";
import { remember } from "../../text/remember";

export const LOCK_FILE = "MODULE.bazel.lock";

export interface Lock {
  /** The versions of each module that any module asks for. */
  readonly asked: ReadonlyMap<string, readonly string[]>;
  /** The version of each module that Bazel chose, with the hash of its source. */
  readonly chosen: ReadonlyMap<string, string>;
  /** What each extension made, by its label and its name. */
  readonly extensions: ReadonlyMap<string, string>;
}

/** Gives undefined if there is no lock file, or none in the form that Bazel has written since 7.2. */
export function readLock(files: FileTree): Lock | undefined {
  const data = parsed(files.read(LOCK_FILE)?.text ?? "");
  const fields = new Map(entriesOf(data));
  if (!fields.has("registryFileHashes")) return undefined;
  const asked = new Map<string, string[]>();
  const chosen = new Map<string, string>();
  for (const [address, hash] of entriesOf(fields.get("registryFileHashes"))) {
    const [, name, version = "", file] = /\/modules\/([^/]+)\/([^/]+)\/([^/]+)$/.exec(address) ?? [];
    if (name === undefined) continue;
    if (file === "source.json") chosen.set(name, `${chosen.get(name) ?? ""} ${version} ${String(hash)}`);
    else remember(asked, name, () => []).push(version);
  }
  const extensions = new Map<string, string>();
  for (const [key, byHost] of entriesOf(fields.get("moduleExtensions"))) {
    const made = entriesOf(byHost).map(([, result]) => new Map(entriesOf(result)).get("generatedRepoSpecs"));
    extensions.set(key, JSON.stringify(made));
  }
  for (const [key, facts] of entriesOf(fields.get("facts")))
    extensions.set(key, (extensions.get(key) ?? "") + JSON.stringify(facts));
  return { asked, chosen, extensions };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === "object" && value !== null ? Object.entries(value) : [];
}
