import { readFileSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import { Sandbox } from "../../scripts/testing/sandbox";
import { fileKindOf } from "../bazel/file-kinds";
import { discover } from "./discover";
import { Project } from "./project";

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));

function found(box, ...paths) {
  const { files, failures } = discover(
    new Project({ start: box.root }),
    (paths.length > 0 ? paths : ["."]).map((path) => box.path(path)),
  );
  expect(failures).toEqual([]);
  return files.map(({ path }) => relative(box.root, path));
}

const KINDS = {
  build: ["BUILD", "BUILD.bazel", "BUILD.x.bazel", "BUILD.oss", "zlib.BUILD"],
  bzl: ["a.bzl", "build.bzl"],
  workspace: ["WORKSPACE", "WORKSPACE.bazel", "WORKSPACE.bzlmod"],
  module: ["MODULE.bazel", "go.MODULE.bazel"],
  default: [
    "REPO.bazel",
    "a.star",
    "a.sky",
    "a.scl",
    "a.bxl",
    "BUCK",
    "Tiltfile",
    "zlib.BUILD.bazel",
    "zlib.bazel",
  ],
};
const NAMES = Object.values(KINDS).flat().sort();
const OTHERS = [
  "BUILD.gn",
  "BUILD.tpl",
  "MODULE.bazel.lock",
  "a.py",
  "REBUILD",
  "Dockerfile.bazel",
  ".bazelrc.bazel",
];

test("a search finds the usual names, and no others", () => {
  expect(found(new Sandbox(empty(...NAMES, ...OTHERS, ".git/BUILD")))).toEqual(NAMES);
});

test.each(Object.entries(KINDS))("the kind %s", (kind, names) => {
  expect(names.filter((name) => fileKindOf(`build/${name}`) !== kind)).toEqual([]);
});

test("the pre-commit hook takes the same names", () => {
  const pattern = /\(\?x\)([^]*?)\n\n/
    .exec(readFileSync(".pre-commit-hooks.yaml", "utf8"))[1]
    .replace(/\s/g, "");
  expect([...NAMES, ...OTHERS].filter((name) => new RegExp(pattern).test(`pkg/${name}`))).toEqual(NAMES);
});

describe("ignore files", () => {
  const box = new Sandbox({
    ".git/info/exclude": "mine.bzl\n",
    ".gitignore": "\uFEFFout/\r\n*.gen.bzl\r\n/top.bzl",
    ".bazelignore": "# comment\r\n./pkg/vendor/\r\n",
    "pkg/.gitignore": "!kept.gen.bzl\n",
    ".starlarkrc.json": '{"exclude": ["./third_party", "*.{old,new}.bzl"]}',
    ...empty("mine.bzl", "top.bzl", "out/BUILD", "third_party/a/BUILD", "vendor/BUILD", "pkg/vendor/BUILD"),
    ...empty("pkg/top.bzl", "pkg/a.gen.bzl", "pkg/kept.gen.bzl", "pkg/out/BUILD", "pkg/a.old.bzl"),
  });

  test("hold in a search", () =>
    expect(found(box)).toEqual(["pkg/kept.gen.bzl", "pkg/top.bzl", "vendor/BUILD"]));
  test("hold from the folders above", () =>
    expect(found(box, "pkg")).toEqual(["pkg/kept.gen.bzl", "pkg/top.bzl"]));
  test("yield to a named path", () => expect(found(box, "out", "top.bzl")).toEqual(["out/BUILD", "top.bzl"]));
  test("but `exclude` does not", () => expect(found(box, "third_party/a/BUILD", "third_party")).toEqual([]));
});

test("linked folders are not followed, and no file is found twice", () => {
  const box = new Sandbox(empty("ws/BUILD", "ws/z.bzl", "output/BUILD"));
  symlinkSync("../output", box.path("ws/bazel-bin"));
  symlinkSync(".", box.path("ws/loop.bzl"));
  symlinkSync("z.bzl", box.path("ws/a.bzl"));
  expect(found(box, "ws", "ws/BUILD")).toEqual(["ws/BUILD", "ws/z.bzl"]);
});

test("an inner .gitignore can take a folder back", () => {
  const box = new Sandbox({
    ".gitignore": "out/\n*.gen.bzl",
    "a/.gitignore": "!out/",
    ...empty("out/BUILD", "a/out/BUILD", "a/out/x.gen.bzl"),
  });
  expect(found(box)).toEqual(["a/out/BUILD"]);
});

test("what is excluded stays so, through a link or under settings of its own", () => {
  const box = new Sandbox({
    "repo/.starlarkrc.json": '{"exclude": ["vendor/"], "fileKinds": {"TARGETS": "build"}}',
    "repo/vendor/.starlarkrc.json": "{",
    ...empty(
      "repo/.git/HEAD",
      "repo/vendor/a.bzl",
      "outside.bzl",
      "repo/TARGETS/notes.txt",
      "repo/a/TARGETS",
    ),
  });
  symlinkSync("vendor/a.bzl", box.path("repo/link.bzl"));
  symlinkSync("../outside.bzl", box.path("repo/out.bzl"));
  symlinkSync("editor@host.1", box.path("repo/.#lock.bzl"));
  expect(found(box, "repo", "repo/vendor/a.bzl")).toEqual(["repo/a/TARGETS"]);
});
