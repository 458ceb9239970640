import * as fs from "node:fs";
import { LARKIT } from "../../../scripts/reference";
import { Sandbox } from "../../../scripts/testing/sandbox";

const MESSY = "r(srcs=['b','a'],name='n')\n";
const TIDY = 'r(\n    name = "n",\n    srcs = [\n        "a",\n        "b",\n    ],\n)\n';
const TIDY_AS_CODE = 'r(srcs = ["b", "a"], name = "n")\n';

test("files are formatted in place, each by its kind", () => {
  const box = new Sandbox({ "a/BUILD": MESSY, "a/x.bzl": MESSY, "b/BUILD": TIDY });
  expect(box.larkit(["fmt"])).toEqual({
    status: 0,
    stdout: "a/BUILD\na/x.bzl\n",
    stderr: "2 files reformatted, 1 file already formatted\n",
  });
  expect([box.read("a/BUILD"), box.read("a/x.bzl")]).toEqual([TIDY, TIDY_AS_CODE]);
  expect(box.larkit(["fmt", "--check", "-q"])).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("--check lists what is not formatted, and changes nothing", () => {
  const box = new Sandbox({ BUILD: MESSY, "b/BUILD": TIDY });
  expect(box.larkit(["fmt", "--check"])).toMatchObject({ status: 1, stdout: "BUILD\n" });
  expect(box.read("BUILD")).toBe(MESSY);
});

test.each([
  ["a small change", "BUILD", MESSY],
  ["CRLF, a stray byte and no final newline", "a b/é.bzl", "# caf\uDCE9\r\nx=1\r\ny=2"],
  ["a file that becomes empty", "BUILD", "\n\n"],
  ["a change too long to search", "BUILD", MESSY.repeat(1000)],
])("--diff applies with git: %s", (_, path, text) => {
  const [patched, formatted] = [new Sandbox({ [path]: text }), new Sandbox({ [path]: text })];
  const { status, stdout } = patched.larkit(["fmt", "--diff"]);
  expect([status, patched.read(path)]).toEqual([1, text]);
  expect(patched.run("git", ["apply", "--whitespace=nowarn"], { input: stdout }).stderr).toBe("");
  formatted.larkit(["fmt"]);
  expect(patched.read(path)).toBe(formatted.read(path));
});

test("colour is used when forced, and never with NO_COLOR or into a pipe", () => {
  const diff = (env) => new Sandbox({ BUILD: MESSY }).larkit(["fmt", "--diff"], { env }).stdout;
  expect(diff({ FORCE_COLOR: "1" })).toContain("\x1b[32m+r(");
  expect(diff({ FORCE_COLOR: "1", NO_COLOR: "1" }) + diff({ CI: "true" })).not.toContain("\x1b");
});

test.each([
  [["-"], 0, TIDY_AS_CODE],
  [["-", "--type", "build"], 0, TIDY],
  [["--stdin-filename", "pkg/BUILD"], 0, TIDY],
  [["--stdin-filename=vendor/BUILD", "-"], 0, MESSY],
  [["--stdin-filename", "pkg/BUILD", "--check"], 1, "pkg/BUILD\n"],
])("standard input with %j", (args, status, stdout) => {
  const box = new Sandbox({ ".starlarkrc.json": '{"exclude": ["vendor"]}' });
  expect(box.larkit(["fmt", ...args], { input: MESSY })).toEqual({ status, stdout, stderr: "" });
});

test("a file that does not parse is shown and left, and the others are formatted", () => {
  const box = new Sandbox({ "a/BUILD": 'r(\n\tsrcs = ["名" "b"],\n)\n', "b/BUILD": MESSY });
  const { status, stderr } = box.larkit(["fmt"]);
  expect(stderr.split("\n").slice(0, 3)).toEqual([
    "a/BUILD:2:14: error: missing comma between two strings",
    ' 2 |     srcs = ["名" "b"],',
    "   |                  ^^^",
  ]);
  expect([status, box.read("a/BUILD"), box.read("b/BUILD")]).toEqual([
    1,
    'r(\n\tsrcs = ["名" "b"],\n)\n',
    TIDY,
  ]);
});

test("control characters in a file or its name do not reach the terminal", () => {
  const { stdout, stderr } = new Sandbox({ "\x1b[2J.bzl": MESSY, "b.bzl": 'x = "\x1b[2J" y\n' }).larkit([
    "fmt",
  ]);
  expect(stdout).toBe("\\x1b[2J.bzl\n");
  expect(stderr).toContain('x = "\\x1b[2J" y');
});

test("a link and a mode are kept, and no temporary file is left", () => {
  const box = new Sandbox({ "real/rules": MESSY });
  fs.chmodSync(box.path("real/rules"), 0o751);
  fs.symlinkSync("real/rules", box.path("BUILD"));
  expect(box.larkit(["fmt"]).status).toBe(0);
  expect(fs.lstatSync(box.path("BUILD")).isSymbolicLink()).toBe(true);
  expect([box.read("real/rules"), fs.statSync(box.path("real/rules")).mode & 0o777]).toEqual([TIDY, 0o751]);
  expect(fs.readdirSync(box.path("real"))).toEqual(["rules"]);
});

test("what cannot be read or written gives status 2, and stops nothing else", () => {
  const box = new Sandbox({ "locked/BUILD": MESSY, "ok/BUILD": MESSY });
  fs.chmodSync(box.path("locked/BUILD"), 0o444);
  fs.symlinkSync("nowhere", box.path("gone.bzl"));
  const { status, stderr } = box.larkit(["fmt", ".", "missing"]);
  expect(stderr).toContain("cannot read gone.bzl: it is a link to nothing");
  expect(stderr).toContain("cannot read missing: there is no such file or folder");
  expect(stderr).toContain("cannot write locked/BUILD: it is read-only");
  expect([status, box.read("locked/BUILD"), box.read("ok/BUILD")]).toEqual([2, MESSY, TIDY]);
});

test("a write that fails half-way leaves the old file whole", () => {
  const box = new Sandbox({ BUILD: MESSY.repeat(200) });
  const { status, stderr } = box.run("sh", [
    "-c",
    'ulimit -f 2; exec "$@"',
    "sh",
    process.execPath,
    LARKIT,
    "fmt",
  ]);
  expect(stderr).toContain("cannot write BUILD");
  expect([status, box.read("BUILD"), fs.readdirSync(box.root)]).toEqual([2, MESSY.repeat(200), ["BUILD"]]);
});

test("a file past the size limit is refused unread", () => {
  const box = new Sandbox({ BUILD: "" });
  fs.truncateSync(box.path("BUILD"), 65 * 1024 * 1024);
  expect(box.larkit(["fmt"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("larger than 64 MiB"),
  });
});

test("a generated file of 20 MB is formatted", () => {
  const count = Math.ceil(20e6 / (TIDY.length + 1));
  const box = new Sandbox({ BUILD: `${TIDY}\n`.repeat(count) + MESSY });
  expect(box.larkit(["fmt"]).status).toBe(0);
  expect(box.read("BUILD") === `${TIDY}\n`.repeat(count) + TIDY).toBe(true);
});

test("threads change nothing in the output", () => {
  const files = Object.fromEntries(
    Array.from({ length: 900 }, (_, n) => [`p${n}/BUILD`, [MESSY, TIDY, "r(\n"][n % 3].repeat(40)]),
  );
  const box = new Sandbox(files);
  const alone = box.larkit(["fmt", "--diff", "--threads", "1"]);
  expect(alone.stderr).toContain("300 files failed");
  expect(box.larkit(["fmt", "--diff", "--threads", "3"])).toEqual(alone);
});
