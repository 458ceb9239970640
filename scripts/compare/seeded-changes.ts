/** Makes one small change to a workspace, of a kind that is chosen and at a place that a seed picks. */
import { basename, dirname, join } from "node:path";
import type { Random } from "./random";

export type Files = ReadonlyMap<string, string>;

export interface SeededChange {
  readonly path: string;
  /** This is null for a file that is removed. */
  readonly text: string | null;
  readonly description: string;
}

/** Gives undefined where a workspace has no place for the kind. */
type Maker = (files: Files, random: Random) => SeededChange | undefined;

const BUILD = /(^|\/)BUILD(\.bazel)?$/;
const READ_BY_BAZEL = /(^|\/)(BUILD|\.bazelrc)$|\.(bazel|bzl)$/;
const SOURCE = /\.(cc|h|inc|sh|txt)$/;
const LISTED_LABEL = /(?<=^ {8}")(:|\/\/|@)[^"\n]*(?=",$)/gm;
/** These are the knobs of our own workspace, a compiler's warning, and a system other than the host's. */
const KNOB = /\bv1\b|(?<!name = "\w*)_one\b|(?<=")-W[\w-]+|(?<=@platforms\/\/os:)(?!linux)\w+/g;
const FLAGS = ["--copt=-DSEEDED", "--define=absl=1", "-c opt", "--test_arg=seeded", "--features=seeded"];

function turned(knob: string): string {
  if (knob.startsWith("-W")) return `${knob}-seeded`;
  return { v1: "v2", _one: "_two" }[knob] ?? "linux";
}

/** Replaces one match in one of some files. */
function replacing(
  paths: RegExp,
  pattern: RegExp,
  change: (found: string, text: string, random: Random) => string,
): Maker {
  return (files, random) => {
    const places = [...files]
      .filter(([path]) => paths.test(path) && READ_BY_BAZEL.test(path))
      .flatMap(([path, text]) => Array.from(text.matchAll(pattern), (match) => ({ path, text, match })));
    if (places.length === 0) return undefined;
    const { path, text, match } = random.pick(places);
    const [found] = match;
    const wanted = change(found, text, random);
    const line = text.slice(0, match.index).split("\n").length;
    return {
      path,
      text: text.slice(0, match.index) + wanted + text.slice(match.index + found.length),
      description: `line ${line}, from ${JSON.stringify(found)} to ${JSON.stringify(wanted)}`,
    };
  };
}

function appending(paths: RegExp, line: string): Maker {
  return (files, random) => {
    const path = random.pick([...files.keys()].filter((each) => paths.test(each)));
    return { path, text: `${files.get(path) ?? ""}\n${line}\n`, description: `a line \`${line}\`` };
  };
}

/** These files lie below a BUILD file that has a glob and does not name them. */
function globbed(files: Files): string[] {
  const homes = [...files].filter(([path, text]) => BUILD.test(path) && text.includes("glob("));
  return [...files.keys()].filter(
    (path) =>
      !READ_BY_BAZEL.test(path) &&
      homes.some(([home, text]) => path.startsWith(`${dirname(home)}/`) && !text.includes(basename(path))),
  );
}

function besideGlobbed(change: (path: string) => SeededChange): Maker {
  return (files, random) => {
    const paths = globbed(files);
    return paths.length > 0 ? change(random.pick(paths)) : undefined;
  };
}

export const KINDS: Readonly<Record<string, Maker>> = {
  source: appending(SOURCE, "// seeded"),
  "file added to a glob": besideGlobbed((path) => ({
    path: join(dirname(path), `seeded_${basename(path)}`),
    text: "",
    description: "new",
  })),
  "file removed from a glob": besideGlobbed((path) => ({ path, text: null, description: "removed" })),
  "package within a glob": besideGlobbed((path) => ({
    path: join(dirname(path), "BUILD"),
    text: "",
    description: "emptied or new",
  })),
  "attribute added": replacing(BUILD, /(?<=^cc_\w+\(\n {4}name = ".*",\n)/gm, (_, __, random) =>
    random.pick([
      '    local_defines = ["SEEDED"],\n',
      '    includes = ["seeded"],\n',
      '    features = ["-pic"],\n',
    ]),
  ),
  "attribute edited": replacing(/^(?!kit|plain|hw|toolchains).*BUILD(\.bazel)?$/, KNOB, turned),
  "dependency removed": replacing(BUILD, /^ {8}"(:|\/\/|@)[^"\n]*",\n/gm, () => ""),
  "dependency replaced": replacing(BUILD, LISTED_LABEL, (_, text, random) =>
    random.pick(text.match(LISTED_LABEL) ?? []),
  ),
  "macro or constant": replacing(/(macros|words|copts)\.bzl$/, KNOB, turned),
  "rule or aspect": replacing(/^rules\/defs\.bzl$/, KNOB, turned),
  "flag added": (files, random) => {
    const line = `build ${random.pick(FLAGS)}`;
    return { path: ".bazelrc", text: `${files.get(".bazelrc") ?? ""}${line}\n`, description: line };
  },
  "flag edited": replacing(/^\.bazelrc$/, KNOB, turned),
  platform: replacing(/^hw\//, KNOB, turned),
  toolchain: replacing(/^toolchains\//, KNOB, turned),
  transition: replacing(/transitions\.bzl$/, KNOB, turned),
  "local module": replacing(/^(kit|plain)\//, KNOB, turned),
  extension: replacing(/^(MODULE\.bazel|repos\/)/, KNOB, turned),
  comment: appending(READ_BY_BAZEL, "# seeded"),
};
