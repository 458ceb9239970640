import { mkdirSync, symlinkSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";

const FILES = {
  "ws/WORKSPACE": "",
  "ws/app/BUILD": 'load("@ext//:defs.bzl", "thing")\nthing(name = "app", deps = ["//lib"])\n',
  "ws/lib/BUILD": 'filegroup(name = "lib", srcs = glob(["**/*.txt"]))\n',
  "ws/lib/a.txt": "",
  "ext/BUILD": "",
  "ext/defs.bzl": "def thing(name, deps):\n    native.filegroup(name = name, srcs = deps)\n",
};
const query = (box, ...args) => box.larkit(["query", ...args], { cwd: "ws" });

test("patterns start at the current folder, and locations are absolute", () => {
  const box = new Sandbox(FILES);
  const { status, stdout, stderr } = box.larkit(["query", "--output", "location", "..."], { cwd: "ws/lib" });
  expect([status, stdout, stderr]).toEqual([
    0,
    `${box.path("ws/lib/BUILD")}:1:10: filegroup rule //lib:lib\n`,
    "",
  ]);
});

test("what was not seen is said, and fails with --strict until it is supplied", () => {
  const box = new Sandbox(FILES);
  expect(query(box, "//app", "--list-unseen")).toMatchObject({
    status: 0,
    stdout: "//app:app\n",
    stderr: expect.stringMatching(/@ext[^]*override_repository/),
  });
  expect(query(box, "//app", "--strict").status).toBe(1);
  expect(query(box, "//app", "--strict", "--override_repository=ext=../ext")).toMatchObject({
    status: 0,
    stderr: "",
  });
  box.write("ws/.starlarkrc.json", '{"repositories": {"ext": "../ext"}}');
  expect(query(box, "//app", "--strict")).toMatchObject({ status: 0, stderr: "" });
});

test("repositories that Bazel has fetched are found, and its links are not searched", () => {
  const box = new Sandbox({ ...FILES, "base/execroot/_main/bazel-out/BUILD": "broken" });
  mkdirSync(box.path("base/external"));
  symlinkSync(box.path("ext"), box.path("base/external/ext+"));
  symlinkSync(box.path("base/execroot/_main/bazel-out"), box.path("ws/bazel-out"));
  symlinkSync("..", box.path("ws/lib/loop"));
  expect(query(box, "deps(//...)", "--output=label_kind")).toEqual({
    status: 0,
    stdout: "filegroup rule //app:app\nsource file //lib:a.txt\nfilegroup rule //lib:lib\n",
    stderr: "",
  });
});

test("a broken package gives its stack, and no answer without --keep_going", () => {
  const box = new Sandbox({
    ...FILES,
    "ws/bad/BUILD": 'load(":m.bzl", "m")\nm()\n',
    "ws/bad/m.bzl": "def m():\n    1 // 0\n",
  });
  expect(query(box, "//lib + //bad:all")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("bad/m.bzl:2:5: in m"),
  });
  expect(query(box, "//lib + //bad:all", "-k")).toMatchObject({ status: 1, stdout: "//lib:lib\n" });
});

test("files with a byte-order mark and CRLF are read", () => {
  const box = new Sandbox({
    ...FILES,
    "ws/q": "\uFEFF//... -\r\n//app\r\n",
    "ws/.bazelrc": "\uFEFFquery \\\r\n --output='label_kind' # kinds\r\n",
    "ws/.bazelignore": "\uFEFFbad\r\n",
    "ws/bad/BUILD": "broken",
  });
  expect(query(box, "--query_file=q")).toMatchObject({ status: 0, stdout: "filegroup rule //lib:lib\n" });
});

test.each([
  [["deps(//lib"], " 1 | deps(//lib\n   |           ^\n"],
  [["//lib", "--noimplict_deps"], "did you mean `--noimplicit_deps`?"],
  [["//lib", "--output=lable"], "did you mean `label`?"],
  [["//lib", "--config=none"], "defines the config `none`"],
  [["//lib", "--override_repository=ext=nowhere"], "a folder that exists"],
  [[], "takes an expression"],
])("%j is wrong usage", (args, message) => {
  expect(query(new Sandbox(FILES), ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
