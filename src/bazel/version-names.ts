/** Reads the names that Bazelisk takes for a version of Bazel, and the files that hold them. */

export interface BazelVersion {
  /** The name as it was written, without its fork. */
  readonly text: string;
  /** The major, minor and patch numbers. A name such as `8.x` means the last of a series, and has Infinity for the rest. */
  readonly numbers: readonly [major: number, minor: number, patch: number];
}

/** The newest major version that has been released. */
export const NEWEST_MAJOR = 9;

const MAJOR_BY_WORD: ReadonlyMap<string, number> = new Map([
  ["latest", NEWEST_MAJOR],
  ["last_rc", NEWEST_MAJOR],
  ["rolling", NEWEST_MAJOR + 1],
  ["last_green", NEWEST_MAJOR + 1],
  ["last_downstream_green", NEWEST_MAJOR + 1],
]);

/** These forks are front ends with numbers of their own. They run the Bazel that the next name gives. */
const FRONT_END = /^(aspect|aspect-build|buildbuddy-io)\//;

const NUMBERED = /^(\d{1,2})(?:\.[x*]|\.(\d+)(?:\.[x*]|\.(\d+)(?:[-+a-z][\w.+-]*)?)?)?$/;

/** Reads a name such as `7.4.1`, `8.x`, `latest` or `fork/9.0.0rc1`. A commit, a path and `latest-1` give undefined. */
export function parseVersion(name: string): BazelVersion | undefined {
  const text = name.trim().replace(/^[\w-]+\//, "");
  const [, major = MAJOR_BY_WORD.get(text), minor = Infinity, patch = Infinity] = NUMBERED.exec(text) ?? [];
  if (major === undefined) return undefined;
  return { text, numbers: [Number(major), Number(minor), Number(patch)] };
}

/** Says what is wrong with a name that the user has passed. */
export function versionProblem(name: string): string | undefined {
  if (parseVersion(name)) return undefined;
  return `\`${name}\` is not a version of Bazel; write one such as \`9.0.0\`, \`8.x\` or \`latest\``;
}

/** Gives the version that a workspace's files ask for. `read` gives the text of one, which is empty if it is absent. */
export function versionAskedFor(read: (path: string) => string): BazelVersion | undefined {
  const settings = new Map<string, string>();
  for (const line of linesOf(read(".bazeliskrc"))) {
    const [, key = "", value = ""] = /^(\w+)\s*=\s*(.*)$/.exec(line) ?? [];
    settings.set(key, value);
  }
  const name = [
    settings.get("USE_BAZEL_VERSION"),
    ...linesOf(read(".bazelversion")),
    settings.get("USE_BAZEL_FALLBACK_VERSION")?.replace(/^(warn|silent):/, ""),
  ].find((each) => each && !FRONT_END.test(each));
  return name === undefined ? undefined : parseVersion(name);
}

function linesOf(text: string): string[] {
  return text
    .split(/[\r\n]/)
    .map((line) => line.replace(/#.*/, "").trim())
    .filter(Boolean);
}
