import fc from "fast-check";
import * as fs from "node:fs";
import { dirname } from "node:path";
import { Sandbox } from "../../scripts/testing/sandbox";
import { openWorkspace } from "../library/workspace";
import { recordOf } from "../query/outputs/records";
import { runQuery } from "../query/query";
import { CancelledError } from "../starlark/limits";
import { Source } from "../text/source";
import { verify } from "../verify/verify";
import { blindSpotsOf } from "../workspace/blind-spots";
import { LiveWorkspace } from "./live-workspace";
import { Project } from "./project";

const FOLDERS = ["a", "a/sub", "b", "c", "lib", "tools/build_rules"];

const BUILD_TEXTS = [
  'filegroup(name = "t", srcs = glob(["**/*.txt"], allow_empty = True), visibility = ["//visibility:public"])',
  'filegroup(name = "t", srcs = ["x.txt", "sub/x.txt", "//b:t"])',
  'load("//a:defs.bzl", "make")\nmake(name = "t")',
  'load(":defs.bzl", "NAME", "make")\nmake(name = NAME, srcs = ["//c:t", "//a:tt"])',
  'load("@lib//:defs.bzl", "make")\nmake(name = "t", srcs = ["@lib//:t"])',
  'load("@far//:defs.bzl", "unknown")\nunknown(name = "t", data = ["x.txt"])',
  'filegroup(name = "t", srcs = glob(["*.txt"]), tags = subpackages(include = ["**"], allow_empty = True))',
  'make(name = "t")',
  "filegroup(name = ",
];
const macro = (name) =>
  `NAME = "${name}"\ndef make(name, srcs = []):\n    native.filegroup(name = name, srcs = srcs, tags = [NAME, str(Label(":l"))])`;
const BZL_TEXTS = [
  macro("t"),
  macro("u"),
  'load("//a:defs.bzl", _make = "make", _name = "NAME")\nmake = _make\nNAME = _name + "x"',
  'load("//b:defs.bzl", _make = "make")\nmake = _make\nNAME = "t"',
  'load("@other//:x.bzl", _make = "make")\nmake = _make\nNAME = "t"',
  `visibility("private")\n${macro("t")}`,
  'def _run(ctx):\n    fail("no")\nmake = rule(_run, attrs = {"srcs": attr.label_list(allow_files = True)})\nNAME = "t"',
  'fail("broken")',
];
const LOCAL = 'bazel_dep(name = "lib")\nlocal_path_override(module_name = "lib", path = "lib")\n';
const TEXTS_BY_NAME = {
  BUILD: BUILD_TEXTS,
  "BUILD.bazel": BUILD_TEXTS,
  "defs.bzl": BZL_TEXTS,
  prelude_bazel: BZL_TEXTS,
  "x.txt": [""],
  "y.txt": [""],
};
const SETUP_TEXTS = {
  "MODULE.bazel": [`${LOCAL}bazel_dep(name = "far")\nbazel_dep(name = "other")`, LOCAL, ""],
  "lib/MODULE.bazel": ['module(name = "lib")', 'bazel_dep(name = "far", repo_name = "other")'],
  "REPO.bazel": ['ignore_directories(["**/sub"])', 'repo(default_visibility = ["//visibility:public"])'],
  ".bazelignore": ["b", "a/sub"],
  ".bazelrc": ["common --deleted_packages=c", "common --config=none", ""],
  ".bazelversion": ["7.4.0", "8.0.0"],
  ".starlarkrc.json": ['{"repositories": {"far": "lib"}}', "{}"],
};
const START = {
  "MODULE.bazel": SETUP_TEXTS["MODULE.bazel"][0],
  ...{ "a/BUILD": BUILD_TEXTS[3], "a/defs.bzl": BZL_TEXTS[0], "a/x.txt": "", "a/sub/x.txt": "" },
  ...{ "b/BUILD": BUILD_TEXTS[3], "b/defs.bzl": BZL_TEXTS[2], "c/BUILD": BUILD_TEXTS[0], "c/x.txt": "" },
  ...{ "lib/BUILD": BUILD_TEXTS[0], "lib/defs.bzl": BZL_TEXTS[0], "lib/MODULE.bazel": "" },
};

const oneOf = (values) => fc.constantFrom(...values);
const folder = oneOf(FOLDERS);
const file = fc.tuple(folder, oneOf(Object.keys(TEXTS_BY_NAME))).map((parts) => parts.join("/"));
const pair = (kind, paths) => fc.record({ kind: fc.constant(kind), path: paths, to: paths });
const writing = (paths, textsOf) =>
  paths.chain((path) =>
    fc.record({ kind: fc.constant("write"), path: fc.constant(path), text: oneOf(textsOf(path)) }),
  );
const change = fc.oneof(
  { weight: 10, arbitrary: writing(file, (path) => TEXTS_BY_NAME[path.split("/").at(-1)]) },
  { weight: 2, arbitrary: writing(oneOf(Object.keys(SETUP_TEXTS)), (path) => SETUP_TEXTS[path]) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant("remove"), path: fc.oneof(file, file, folder) }) },
  { weight: 3, arbitrary: fc.oneof(pair("rename", file), pair("rename", folder)) },
  { weight: 2, arbitrary: fc.oneof(pair("link", file), pair("link", folder)) },
);

/** Gives the paths that a watcher would report. A change that the file system refuses changes at most its folders. */
function apply(box, { kind, path, to, text }) {
  const changed = to === undefined ? [path] : [path, to];
  try {
    if (kind === "write") box.write(path, text);
    if (kind === "remove") fs.rmSync(box.path(path), { recursive: true, force: true });
    if (to !== undefined) fs.mkdirSync(dirname(box.path(to)), { recursive: true });
    if (kind === "rename") fs.renameSync(box.path(path), box.path(to));
    if (kind === "link") fs.symlinkSync(box.path(path), box.path(to));
    // Writing through a link to nothing makes the file that it names.
    if (kind === "write") changed.push(fs.realpathSync(box.path(path)).slice(box.root.length + 1));
  } catch (error) {
    if (!error.code) throw error;
  }
  return changed;
}

const querying = (expression) => (workspace) => {
  const { targets, errors, search } = runQuery(workspace, new Source("<query>", expression), {});
  return [targets.map((target) => recordOf(target, search)), errors];
};
const verifying = (workspace) => {
  const { diagnostics, coverage } = verify(workspace, ["//..."]);
  return [diagnostics, coverage];
};
const QUESTIONS = [
  ...["deps(//...:*)", "buildfiles(//b:all)", "//c:all + //a/sub:all"].map(querying),
  verifying,
];

function answerOf(live, question) {
  try {
    return live.ask((workspace) => [question(workspace), blindSpotsOf(workspace)]);
  } catch (error) {
    if (!error.diagnostic) throw error;
    return error.diagnostic;
  }
}

const open = (box) => new LiveWorkspace(new Project({ start: box.root }));

test("after any changes, an updated workspace answers as a fresh one does", () => {
  const step = fc.record({
    changes: fc.array(change, { minLength: 1, maxLength: 2 }),
    order: fc.shuffledSubarray(QUESTIONS, { minLength: 1 }),
  });
  const property = fc.property(fc.array(step, { minLength: 12, maxLength: 12 }), (steps) => {
    const box = new Sandbox(START);
    const live = open(box);
    for (const question of QUESTIONS) answerOf(live, question);
    for (const { changes, order } of steps) {
      for (const each of changes) for (const path of apply(box, each)) live.noteChange(path);
      for (const question of order) expect(answerOf(live, question)).toEqual(answerOf(open(box), question));
    }
  });
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 16),
    numRuns: Number(process.env.RUNS ?? 40),
    endOnFailure: true,
  });
});

describe("an update keeps each package whose inputs are the same", () => {
  const FILES = {
    "MODULE.bazel": "",
    ...{ "lib/BUILD": "", "lib/defs.bzl": BZL_TEXTS[0], "glob/BUILD": BUILD_TEXTS[0], "glob/deep/x.txt": "" },
    ...{
      "user/BUILD": 'load("//lib:defs.bzl", "make")\nmake(name = "t")',
      "late/BUILD": 'load("//lib:new.bzl", "make")',
    },
  };
  const packagesOf = (live) =>
    live.ask((workspace) => [...(querying("//...")(workspace) && workspace.question.packages)]);

  test.each([
    ["user/BUILD", ["//user"]],
    ["user/BUILD.bazel", ["//user"]],
    ["lib/defs.bzl", ["//user"]],
    // The message for the missing file suggests the names beside it.
    ["lib/notes.txt", ["//late"]],
    ["lib/new.bzl", ["//late"]],
    ["glob/deep/y.txt", ["//glob"]],
    ["glob/deep/x.txt", []],
    ["README.md", []],
    ["MODULE.bazel", ["//glob", "//late", "//lib", "//user"]],
  ])("a change to %s loads %j", (path, expected) => {
    const box = new Sandbox(FILES);
    const live = open(box);
    const before = packagesOf(live);
    box.write(path, `${FILES[path] ?? ""}\n# Changed.\n`);
    live.noteChange(path);
    const loaded = packagesOf(live).filter((each) => !before.includes(each));
    expect(loaded.map(({ id }) => id.text)).toEqual(expected);
  });
});

describe("the library's workspace", () => {
  const labels = (workspace, ...args) => workspace.query(...args).targets.map(({ label }) => label);

  test("takes texts that are not saved, until their files change", () => {
    const box = new Sandbox({
      "MODULE.bazel": "",
      "a/BUILD": 'filegroup(name = "saved")',
      "b/BUILD": 'filegroup(name = "b")',
    });
    const workspace = openWorkspace(box.root);
    workspace.update({ "a/BUILD": 'filegroup(name = "typed")', "b/BUILD": null });
    expect(labels(workspace, "//...")).toEqual(["//a:typed"]);
    workspace.update([box.path("a/BUILD"), "b"]);
    expect(labels(workspace, "//...")).toEqual(["//a:saved", "//b:b"]);
  });

  test("says what one query could not see, whatever was asked before", () => {
    const workspace = openWorkspace({ WORKSPACE: "", "a/BUILD": BUILD_TEXTS[5], "b/BUILD": BUILD_TEXTS[0] });
    const unseen = ["//a:all", "//b:all", "//a:all"].map((expression) => workspace.query(expression).unseen);
    const ofA = { repositories: ["@far"], partialPackages: ["//a"] };
    expect(unseen).toEqual([ofA, { repositories: [], partialPackages: [] }, ofA]);
  });

  test("can be cancelled amid a .bzl file, and then answers in full", () => {
    const slow = `${macro("t")}\nX = [i for i in range(1000000)]`;
    const workspace = openWorkspace({ WORKSPACE: "", "a/BUILD": BUILD_TEXTS[2], "a/defs.bzl": slow });
    let asked = 0;
    expect(() => workspace.query("//...", { isCancelled: () => ++asked > 2 })).toThrow(CancelledError);
    expect([asked, labels(workspace, "//...")]).toEqual([3, ["//a:t"]]);
  });
});
