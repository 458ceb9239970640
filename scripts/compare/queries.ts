/** Asks larkit and Bazel the same queries, and compares the main repository's labels. */
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { PROJECT_ROOT } from "../reference";
import { parseCases } from "../testing/cases";
import { readFixture } from "../testing/fixtures";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { runBazel, runLarkit } from "./bazel";
import { Random } from "./random";
import { oldWorkspacesIn } from "./workspaces";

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
  labels(srcs, //...)
  labels(deps, TEST) union labels(hdrs, LIB)
  tests(//...)
  tests(PKG:all) except TEST
  visible(TEST, //...)
  visible(LIB + TEST, //...:*)
  buildfiles(deps(TEST))
  loadfiles(//...)
  let x = deps(TEST) in kind(rule, $x) - deps(LIB)`;

/** A line is a query, with flags after it. */
export function argumentsOf(line: string): string[] {
  return [...line.split(/ (?=--)/), "--noimplicit_deps", "--keep_going"];
}

/** Sorted, and without the lines about other repositories. */
export function ownLines(output: string): string[] {
  return output
    .split("\n")
    .filter((line) => line !== "" && !/(^| )@/.test(line))
    .sort();
}

export function* compareQueries(
  wrapper: string,
  folders: readonly string[],
  seed: number,
  records: boolean,
): Generator<Agreement> {
  yield inScratchFolder((root) => {
    writeFiles(root, parseCases(readFixture("query/workspace.txt"))[0]?.files ?? {});
    const [note = "", ...cases] = readFixture("query/answers.txt").split(/^=== /m);
    const lines = cases.map((text) => text.slice(0, text.indexOf("\n")));
    const { answers, agreement } = ask(wrapper, root, lines);
    const recorded = lines.map((line, at) => [`=== ${line}`, ...(answers[at] ?? []), ""].join("\n"));
    if (records) writeFileSync(join(PROJECT_ROOT, "fixtures/query/answers.txt"), note + recorded.join(""));
    return { ...agreement, name: "the fixtures" };
  });
  for (const root of oldWorkspacesIn(folders))
    yield ask(wrapper, root, queriesFor(root, new Random(seed))).agreement;
}

function queriesFor(root: string, random: Random): string[] {
  const pick = (query: string): string => random.pick(ownLines(runLarkit(root, ["query", query]).stdout));
  const test = pick("tests(//...) ^ rdeps(//..., labels(hdrs, //...))");
  const lib = pick(`attr(hdrs, //, deps(${test}))`);
  const picks = { TEST: test, LIB: lib, FILE: pick(`labels(hdrs, ${lib})`), PKG: lib.replace(/:.*/, "") };
  const loaded = pick("loadfiles(//...) + buildfiles(//...)").slice(2).replace(":", "/").replace(/^\//, "");
  return TEMPLATES.trim()
    .split(/\n */)
    .map((line) =>
      line
        .replace(/TEST|LIB|FILE|PKG/g, (word) => picks[word as "LIB"])
        .replace("BZL", loaded)
        .replace("///", "//"),
    );
}

function ask(
  wrapper: string,
  root: string,
  lines: readonly string[],
): { answers: string[][]; agreement: Agreement } {
  const answers: string[][] = [];
  const differences = lines.flatMap((line) => {
    const args = ["query", ...argumentsOf(line)];
    const [reference, own] = [runBazel(wrapper, root, args), runLarkit(root, args)];
    const [theirs, ours] = [ownLines(reference.stdout), ownLines(own.stdout)];
    answers.push(theirs);
    // 3 is an answer in spite of errors, such as repositories that cannot be fetched.
    if (reference.status !== 0 && reference.status !== 3)
      return `${line}: Bazel failed: ${reference.stderr.slice(-300)}`;
    const only = (some: string[], others: string[]): string =>
      some
        .filter((each) => !others.includes(each))
        .slice(0, 4)
        .join(" ");
    return theirs.join() === ours.join() && own.status === 0
      ? []
      : `${line}: only Bazel: ${only(theirs, ours)}; only larkit: ${only(ours, theirs)} ${own.stderr.slice(0, 200)}`;
  });
  return { answers, agreement: { name: basename(root), asked: lines.length, differences } };
}
