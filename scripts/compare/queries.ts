/** Asks larkit and Bazel the same queries, and compares the main repository's labels. */
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { LARKIT, PROJECT_ROOT } from "../reference";
import { answersPath, argumentsOf, comparable, FAILS, questionsForBazel } from "../testing/query-cases";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { Random } from "./random";
import { workspacesIn } from "./workspaces";

export interface Agreement {
  readonly name: string;
  readonly asked: number;
  readonly differences: readonly string[];
}

/** LIB, TEST and FILE stand for seeded picks, of which TEST depends on LIB and LIB on FILE. PKG is LIB's package. */
const TEMPLATES = `
  //...
  //...:*
  PKG:all
  PKG:all-targets
  PKG/... - LIB
  deps(//...)
  deps(TEST)
  deps(TEST, 1)
  deps(TEST, 2)
  deps(LIB) intersect PKG:*
  rdeps(//..., LIB)
  rdeps(//..., FILE, 1)
  rdeps(TEST, FILE)
  allrdeps(LIB) --universe_scope=//... --order_output=no
  allrdeps(FILE, 2) --universe_scope=//... --order_output=no
  rbuildfiles(BZL) --universe_scope=//... --order_output=no
  same_pkg_direct_rdeps(FILE)
  same_pkg_direct_rdeps(LIB)
  siblings(TEST)
  some(LIB ^ //...)
  somepath(TEST, FILE) ^ set(TEST FILE)
  somepath(FILE, TEST)
  allpaths(TEST, FILE)
  allpaths(//..., LIB)
  kind(cc_library, //...)
  kind('.*_test rule', //...)
  kind('source file', deps(LIB))
  kind('generated file', //...:*)
  kind('package group', //...:*)
  filter('\\.h$', deps(TEST))
  attr(testonly, 1, //...)
  attr(size, small, //...)
  attr(timeout, moderate, //...)
  attr(visibility, '//visibility:public', //...)
  attr(deps, '^\\[\\]$', //...)
  attr(copts, '-Wall', //...)
  attr(linkopts, pthread, //...)
  attr(tags, manual, //...)
  attr(linkstatic, 1, //...)
  attr(alwayslink, 0, //...)
  attr(features, layering_check, //...)
  attr(licenses, notice, //...)
  attr(generator_function, '.', //...)
  labels(srcs, //...)
  labels(deps, TEST) union labels(hdrs, LIB)
  tests(//...)
  tests(PKG:all) except TEST
  visible(TEST, //...)
  visible(LIB + TEST, //...:*)
  buildfiles(deps(TEST))
  loadfiles(//...)
  let x = deps(TEST) in kind(rule, $x) - deps(LIB)`;

const VERSIONS = new Map([
  [9, "9.0.0"],
  [7, "7.7.1"],
]);

/** Both Bazels get the fixtures, and Bazel 9 gets each workspace among the folders. */
export function* compareQueries(
  wrapper: string,
  folders: readonly string[],
  seed: number,
  records: boolean,
): Generator<Agreement> {
  if (folders.length === 0 || records)
    for (const major of VERSIONS.keys()) yield compareFixtures(wrapper, major, records);
  for (const root of workspacesIn(folders)) yield compareWorkspace(wrapper, root, new Random(seed));
}

/** Bazel cannot fetch, so it reports errors for labels of other repositories, and only the answers are compared. */
function compareWorkspace(wrapper: string, root: string, random: Random): Agreement {
  const { stderr } = runBazel(wrapper, 9, root, argumentsOf("//..."));
  const unloaded = new Set(
    Array.from(stderr.matchAll(/error loading package '([^'@]*)'/gi), ([, path]) => path),
  );
  const deletion = `--deleted_packages=${[...unloaded].join()}`;
  const flags = unloaded.size > 0 ? [deletion] : [];
  const lines = queriesFor(root, flags, random);
  const differences = lines.flatMap((line) => {
    const args = [...argumentsOf(line), ...flags];
    const theirs = runBazel(wrapper, 9, root, args);
    // Status 3 is an answer in spite of errors.
    if (theirs.status !== 0 && theirs.status !== 3)
      return `${line}: Bazel failed: ${theirs.stderr.slice(-300)}`;
    return differenceOf(line, { ...theirs, status: 0 }, runOwn(9, root, args));
  });
  const without = unloaded.size > 0 ? `, without what Bazel cannot load offline (${deletion})` : "";
  return { name: basename(root) + without, asked: lines.length, differences };
}

/** All workspaces take turns in one folder, so that one server of Bazel serves them. */
function compareFixtures(wrapper: string, major: number, records: boolean): Agreement {
  const questions = questionsForBazel(major);
  const differences: string[] = [];
  let record = `The answers of Bazel ${VERSIONS.get(major) ?? ""}, as \`npm run compare -- --only query --record\` saves them.\n\n`;
  inScratchFolder((root) => {
    for (const [at, { title, files, args }] of questions.entries()) {
      if (files !== questions[at - 1]?.files) {
        for (const entry of readdirSync(root)) rmSync(join(root, entry), { recursive: true });
        writeFiles(root, files);
      }
      const theirs = runBazel(wrapper, major, root, args);
      differences.push(...differenceOf(title, theirs, runOwn(major, root, args)));
      record += [`=== ${title}`, ...answerOf(theirs), ""].join("\n");
    }
  });
  if (records) writeFileSync(join(PROJECT_ROOT, "fixtures", answersPath(major)), record);
  return { name: `the fixtures, under Bazel ${major}`, asked: questions.length, differences };
}

/** A workspace with no C++ library has its sources in `srcs`. */
function queriesFor(root: string, flags: readonly string[], random: Random): string[] {
  const all = (query: string): string[] => runOwn(9, root, [...argumentsOf(query), ...flags]).lines;
  const sources = all("labels(hdrs, //...)").length > 0 ? "hdrs" : "srcs";
  const files = `kind(source, labels(${sources}, //...))`;
  const test = random.pick(all(`tests(//...) ^ rdeps(//..., ${files})`));
  const lib = random.pick(all(`attr(${sources}, //, deps(${test})) ^ rdeps(//..., ${files}, 1)`));
  const file = random.pick(all(`kind(source, deps(${lib}, 1))`));
  const picks = { TEST: test, LIB: lib, FILE: file, PKG: lib.replace(/:.*/, "") };
  const loaded = random.pick(all("loadfiles(//...) + buildfiles(//...)"));
  return TEMPLATES.trim()
    .split(/\n */)
    .map((line) =>
      line
        .replace(/TEST|LIB|FILE|PKG/g, (word) => picks[word as "LIB"])
        .replace("BZL", loaded.slice(2).replace(":", "/").replace(/^\//, ""))
        .replace("///", "//"),
    );
}

interface Reply {
  readonly status: number | null;
  readonly lines: string[];
  readonly stderr: string;
}

function runBazel(wrapper: string, major: number, root: string, args: readonly string[]): Reply {
  // A server takes all that it has loaded before for a part of the universe.
  const WARM = args.includes("--infer_universe_scope") ? "" : "1";
  return run(resolve(wrapper), ["query", ...args], root, { BAZEL: String(major), WARM });
}

function runOwn(major: number, root: string, args: readonly string[]): Reply {
  const version = `--bazel-version=${VERSIONS.get(major) ?? ""}`;
  return run(process.execPath, [LARKIT, "query", ...args, version], root, {});
}

/** Some outputs are binary, so the program's bytes are taken as they are. */
function run(program: string, args: string[], cwd: string, variables: Record<string, string>): Reply {
  const env = { ...process.env, ...variables };
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, env, maxBuffer: 1 << 30 });
  if (error) throw error;
  return { status, lines: comparable(stdout, args), stderr: String(stderr) };
}

function answerOf({ lines, status }: Reply): string[] {
  return status === 0 ? lines : [FAILS];
}

function differenceOf(title: string, theirs: Reply, ours: Reply): string[] {
  if (answerOf(theirs).join("\n") === answerOf(ours).join("\n")) return [];
  const only = (some: Reply, other: Reply): string => {
    const others = new Set(answerOf(other));
    const lines = answerOf(some).filter((line) => !others.has(line));
    const error = lines.includes(FAILS) ? (/^.*\berror\b.*/im.exec(some.stderr)?.[0] ?? "") : "";
    return [...lines.slice(0, 4), error.slice(0, 300)].join(" ");
  };
  return [`${title}: only Bazel: ${only(theirs, ours)}; only larkit: ${only(ours, theirs)}`];
}
