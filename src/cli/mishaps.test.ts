import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { LARKIT } from "../../scripts/reference";
import { Sandbox } from "../../scripts/testing/sandbox";

const [MESSY, TIDY] = ['filegroup(name="a")\n', 'filegroup(name = "a")\n'];
const PATHS = Array.from({ length: 600 }, (_, at) => `p${at}/BUILD`);

const many = () => new Sandbox(Object.fromEntries(PATHS.map((path) => [path, MESSY])));
const start = (box) => spawn(process.execPath, [LARKIT, "fmt", "-q"], { cwd: box.root, stdio: "ignore" });
const texts = (box) => new Set(PATHS.map((path) => box.read(path)));
const temporary = (box) =>
  fs.readdirSync(box.root, { recursive: true }).filter((path) => path.endsWith(".tmp"));

test.each(["SIGINT", "SIGTERM", "SIGKILL"])("%s amid the writes leaves each file whole", async (signal) => {
  const box = many();
  const child = start(box);
  const deadline = Date.now() + 20_000;
  while (box.read(PATHS[0]) === MESSY && Date.now() < deadline);
  child.kill(signal);
  await once(child, "exit");
  expect([...texts(box)].filter((text) => text !== MESSY)).toEqual([TIDY]);
  if (signal !== "SIGKILL") expect(temporary(box)).toEqual([]);
});

test("two runs at once both succeed", async () => {
  const box = many();
  const exits = await Promise.all([start(box), start(box)].map((child) => once(child, "exit")));
  expect([exits.map(([status]) => status), [...texts(box)], temporary(box)]).toEqual([[0, 0], [TIDY], []]);
});

test("a run waits for another that is replacing the same file, and then does not undo its change", async () => {
  const box = new Sandbox({ BUILD: MESSY, ".larkit-BUILD.tmp": "theirs = 1\n", "a.bzl": "x=1\n" });
  // However slowly the run starts, the other's file is not stale.
  fs.utimesSync(box.path(".larkit-BUILD.tmp"), new Date(), new Date(Date.now() + 60_000));
  const child = spawn(process.execPath, [LARKIT, "fmt", "a.bzl", "BUILD"], {
    cwd: box.root,
    stdio: "ignore",
  });
  const deadline = Date.now() + 20_000;
  while (box.read("a.bzl") === "x=1\n" && Date.now() < deadline);
  fs.renameSync(box.path(".larkit-BUILD.tmp"), box.path("BUILD"));
  const [status] = await once(child, "exit");
  expect([status, box.read("BUILD"), temporary(box)]).toEqual([2, "theirs = 1\n", []]);
});

test("the temporary file that a kill left is cleared away", () => {
  const box = new Sandbox({ BUILD: MESSY, ".larkit-BUILD.tmp": "" });
  fs.utimesSync(box.path(".larkit-BUILD.tmp"), 0, 0);
  expect([box.larkit(["fmt"]).status, box.read("BUILD"), temporary(box)]).toEqual([0, TIDY, []]);
});

test.each([
  "init",
  "lint --baseline b.json --update-baseline",
  "doc a.bzl --out .",
  "edit 'set x 1' //:a",
  "refactor move //:a //b:a",
])("%s leaves no part of a file when there is no space", (command) => {
  const files = { BUILD: TIDY, WORKSPACE: "", "a.bzl": "def f():\n    pass\n" };
  const box = new Sandbox(files);
  const { status, stderr } = box.run("sh", [
    "-c",
    `ulimit -f 0; exec "$@" ${command}`,
    "sh",
    process.execPath,
    LARKIT,
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write")]);
  expect(Object.fromEntries(fs.readdirSync(box.root).map((name) => [name, box.read(name)]))).toEqual(files);
});

test.each(["fmt --diff", "lint --preset pigweed", "query //:* --output=build", "ast BUILD"])(
  "%s stops quietly at a closed pipe",
  (command) => {
    const rules = Array.from({ length: 3000 }, (_, at) => `cc_library(name="a${at}")\n`);
    const box = new Sandbox({ WORKSPACE: "", BUILD: rules.join("") });
    const { stdout, stderr } = box.run("sh", [
      "-c",
      `set -f; "$@" ${command} | head -1`,
      "sh",
      process.execPath,
      LARKIT,
    ]);
    expect(stdout).toMatch(/^.+\n$/);
    expect(stderr).not.toMatch(/EPIPE|larkit: error/);
  },
);

test("a loop of links is named, and stops nothing else", () => {
  const box = new Sandbox({ WORKSPACE: "", BUILD: MESSY });
  fs.symlinkSync("a.bzl", box.path("b.bzl"));
  fs.symlinkSync("b.bzl", box.path("a.bzl"));
  fs.symlinkSync(".", box.path("again"));
  expect(box.larkit(["fmt"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a\.bzl: .*(loop|links)/),
  });
  expect(box.read("BUILD")).toBe(TIDY);
  expect(box.larkit(["query", "//..."])).toMatchObject({ status: 0, stdout: "//:a\n" });
});

test.each([
  [".bazelignore", ["//..."]],
  [".bazelversion", ["//..."]],
  ["query.txt", ["--query_file=query.txt"]],
])("a %s in UTF-16 is named as such", (name, args) => {
  const box = new Sandbox({ WORKSPACE: "", BUILD: "" });
  fs.writeFileSync(box.path(name), "\uFEFFa\n", "utf16le");
  const { status, stderr } = box.larkit(["query", ...args]);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining("save it as UTF-8")]);
});

describe.each([
  ["a path with spaces and other letters", "mon dépôt 工作", []],
  ["Windows paths", "", ["--require", require.resolve("../../scripts/testing/as-windows.js")]],
])("with %s", (_, cwd, nodeFlags) => {
  const shown = (path) => (nodeFlags.length > 0 ? path.replaceAll("/", "\\") : path);
  const files = {
    WORKSPACE: "",
    ".gitignore": "/lib/out/\n",
    ".starlarkrc.json": '{ "exclude": ["lib/old/"] }',
    "lib/old/x.bzl": "x=1",
    "lib/out/x.bzl": "x=1",
    "lib/deep/a.txt": "",
    "lib/deep/defs.bzl": '"""Doc."""\n\nX = ["*.txt"]\n',
    "lib/deep/BUILD":
      'load(":defs.bzl", "X")\nUNUSED = 1\nfilegroup(name="a", srcs=glob(X), visibility=["//visibility:public"])\n',
    "app/BUILD": 'filegroup(name = "app")\n',
  };
  const box = new Sandbox(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`${cwd}/${path}`, text])),
  );
  const larkit = (...args) => box.run(process.execPath, [...nodeFlags, LARKIT, ...args], { cwd });

  test("the commands work one after another", () => {
    expect(larkit("fmt")).toMatchObject({ status: 0, stdout: `${shown("lib/deep/BUILD")}\n` });
    expect(larkit("lint", shown("lib/deep"), "--format=github").stdout).toContain("file=lib/deep/BUILD,");
    expect(larkit("lint", "--baseline=b.json", "--update-baseline").status).toBe(0);
    expect(box.read(`${cwd}/b.json`)).toContain('"lib/deep/BUILD"');
    expect(larkit("edit", "add srcs //lib/deep:a", "//app:app").status).toBe(0);
    expect(larkit("query", "deps(//app)").stdout).toBe("//app:app\n//lib/deep:a\n//lib/deep:a.txt\n");
    expect(larkit("refactor", "move", "//lib/deep/...", "//base/...").status).toBe(0);
    expect(box.read(`${cwd}/app/BUILD`)).toContain('"//base:a"');
    expect(larkit("verify")).toMatchObject({ status: 0, stderr: expect.stringContaining("2 of 2 targets") });
  });
});

test("a huge pattern is matched like any other", () => {
  const box = new Sandbox({ WORKSPACE: "", BUILD: TIDY });
  const { stderr } = box.larkit(["query", `kind('${"a.".repeat(40_000)}', //:a)`]);
  expect(stderr).toBe("no targets match\n");
});

test("the summary comes after the findings, also through one slow pipe", () => {
  const prints = 'print("a")\n'.repeat(1500);
  const box = new Sandbox({ "a/BUILD": prints, "b/BUILD": prints });
  const script = '"$@" lint --threads 2 2>&1 | (sleep 2; cat)';
  const { stdout } = box.run("sh", ["-c", script, "sh", process.execPath, LARKIT]);
  expect(stdout).toMatch(/\n3000 warnings in 2 files\n$/);
});
