/** A small workspace, and random changes to it, for the tests of all that keeps a workspace loaded. */
import fc, { type Arbitrary } from "fast-check";
import * as fs from "node:fs";
import { basename, dirname, relative } from "node:path";
import { errorCode } from "../../src/host/failure";
import type { Sandbox } from "./sandbox";

export type Change =
  | { readonly kind: "write"; readonly path: string; readonly text: string }
  | { readonly kind: "remove"; readonly path: string }
  | { readonly kind: "rename" | "link"; readonly path: string; readonly to: string };

/** This has the texts that each file may get. */
type Choices = Readonly<Record<string, readonly string[]>>;

const FOLDERS = ["a", "a/sub", "b", "c", "lib", "tools/build_rules"];

export const BUILD_TEXTS = [
  'filegroup(name = "t", srcs = glob(["**/*.txt"], allow_empty = True), visibility = ["//visibility:public"])',
  'filegroup(name = "t", srcs = ["x.txt", "sub/x.txt", "//b:t"])',
  'load("//a:defs.bzl", "make")\nmake(name = "t")',
  'load(":defs.bzl", "NAME", "make")\nmake(name = NAME, srcs = ["//c:t", "//a:tt"])',
  'load("@lib//:defs.bzl", "make")\nmake(name = "t", srcs = ["@lib//:t"])',
  'load("@far//:defs.bzl", "unknown")\nunknown(name = "t", data = ["x.txt"])',
  'filegroup(name = "t", srcs = glob(["*.txt"]), tags = subpackages(include = ["**"], allow_empty = True))',
  'make(name = "t")',
  "filegroup(name = ",
] as const;
const macro = (name: string): string =>
  `NAME = "${name}"\ndef make(name, srcs = []):\n    native.filegroup(name = name, srcs = srcs, tags = [NAME, str(Label(":l"))])`;
export const BZL_TEXTS = [
  macro("t"),
  macro("u"),
  'load("//a:defs.bzl", _make = "make", _name = "NAME")\nmake = _make\nNAME = _name + "x"',
  'load("//b:defs.bzl", _make = "make")\nmake = _make\nNAME = "t"',
  'load("@other//:x.bzl", _make = "make")\nmake = _make\nNAME = "t"',
  `visibility("private")\n${macro("t")}`,
  'def _run(ctx):\n    fail("no")\nmake = rule(_run, attrs = {"srcs": attr.label_list(allow_files = True)})\nNAME = "t"',
  'fail("broken")',
] as const;
const LOCAL = 'bazel_dep(name = "lib")\nlocal_path_override(module_name = "lib", path = "lib")\n';
const MODULE = `${LOCAL}bazel_dep(name = "far")\nbazel_dep(name = "other")`;
const TEXTS_BY_NAME: Choices = {
  BUILD: BUILD_TEXTS,
  "BUILD.bazel": BUILD_TEXTS,
  "defs.bzl": BZL_TEXTS,
  prelude_bazel: BZL_TEXTS,
  "x.txt": [""],
  "y.txt": [""],
};
const SETUP_TEXTS = {
  "MODULE.bazel": [MODULE, LOCAL, ""],
  "lib/MODULE.bazel": ['module(name = "lib")', 'bazel_dep(name = "far", repo_name = "other")'],
  "REPO.bazel": ['ignore_directories(["**/sub"])', 'repo(default_visibility = ["//visibility:public"])'],
  ".bazelignore": ["b", "a/sub"],
  ".bazelrc": ["common --deleted_packages=c", "common --config=none", ""],
  ".bazelversion": ["7.4.0", "8.0.0"],
  ".starlarkrc.json": ['{"repositories": {"far": "lib"}}', "{}"],
};
export const START = {
  "MODULE.bazel": MODULE,
  ...{ "a/BUILD": BUILD_TEXTS[3], "a/defs.bzl": BZL_TEXTS[0], "a/x.txt": "", "a/sub/x.txt": "" },
  ...{ "b/BUILD": BUILD_TEXTS[3], "b/defs.bzl": BZL_TEXTS[2], "c/BUILD": BUILD_TEXTS[0], "c/x.txt": "" },
  ...{ "lib/BUILD": BUILD_TEXTS[0], "lib/defs.bzl": BZL_TEXTS[0], "lib/MODULE.bazel": "" },
};

const oneOf = (values: readonly string[]): Arbitrary<string> => fc.constantFrom(...values);
export const folder = oneOf(FOLDERS);
export const file = fc.tuple(folder, oneOf(Object.keys(TEXTS_BY_NAME))).map((parts) => parts.join("/"));

export function pair(kind: "rename" | "link", path: Arbitrary<string>, to = path): Arbitrary<Change> {
  return fc.record({ kind: fc.constant(kind), path, to });
}

export function writingOneOf(choices: Choices): Arbitrary<Change> {
  return writing(oneOf(Object.keys(choices)), (path) => choices[path]);
}

function writing(
  paths: Arbitrary<string>,
  textsOf: (path: string) => readonly string[] | undefined,
): Arbitrary<Change> {
  return paths.chain((path) =>
    fc.record({ kind: fc.constant("write"), path: fc.constant(path), text: oneOf(textsOf(path) ?? []) }),
  );
}

export const change: Arbitrary<Change> = fc.oneof(
  { weight: 10, arbitrary: writing(file, (path) => TEXTS_BY_NAME[basename(path)]) },
  { weight: 2, arbitrary: writingOneOf(SETUP_TEXTS) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant("remove"), path: fc.oneof(file, file, folder) }) },
  { weight: 3, arbitrary: fc.oneof(pair("rename", file), pair("rename", folder)) },
  { weight: 2, arbitrary: fc.oneof(pair("link", file), pair("link", folder)) },
);

/** Gives the paths that a watcher would report. A change that the file system refuses changes at most its folders. */
export function apply(box: Sandbox, step: Change): string[] {
  const changed = "to" in step ? [step.path, step.to] : [step.path];
  const path = box.path(step.path);
  try {
    if (step.kind === "write") {
      box.write(step.path, step.text);
      // Writing through a link to nothing makes the file that it names.
      changed.push(relative(box.root, fs.realpathSync(path)));
    } else if (step.kind === "remove") {
      fs.rmSync(path, { recursive: true, force: true });
    } else {
      fs.mkdirSync(dirname(box.path(step.to)), { recursive: true });
      (step.kind === "rename" ? fs.renameSync : fs.symlinkSync)(path, box.path(step.to));
    }
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
  }
  return changed;
}
