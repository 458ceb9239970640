import { existsSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";

const FILES = {
  WORKSPACE: "",
  "lib/BUILD": "",
  "lib/a.bzl": 'def a(x = 1):\n    """Does."""\n',
  "lib/b.bzl": "def b():\n    pass\n",
};
const TO_DOCS = ["doc", "lib/a.bzl", "lib/b.bzl", "--out", "docs"];

test("a file in no workspace has a page, as Markdown or as JSON", () => {
  const box = new Sandbox({ "a.bzl": FILES["lib/a.bzl"] });
  expect(box.larkit(["doc", "a.bzl"])).toEqual({
    status: 0,
    stdout: expect.stringContaining('load(":a.bzl", "a")'),
    stderr: "",
  });
  const parameters = [{ name: "x", doc: "", mandatory: false, default: "1" }];
  expect(JSON.parse(box.larkit(["doc", "a.bzl", "--format", "json"]).stdout)).toEqual({
    version: 1,
    pages: [
      { label: ":a.bzl", doc: "", symbols: [{ kind: "function", name: "a", doc: "Does.", parameters }] },
    ],
  });
});

test("--check names missing and stale pages, and writes nothing", () => {
  const box = new Sandbox(FILES);
  const check = () => box.larkit([...TO_DOCS, "--check"]);
  expect(check()).toMatchObject({ status: 1, stdout: "docs/lib/a.md: missing\ndocs/lib/b.md: missing\n" });
  expect(existsSync(box.path("docs"))).toBe(false);
  expect(box.larkit(TO_DOCS)).toEqual({ status: 0, stdout: "", stderr: "wrote 2 of 2 pages\n" });
  box.write("docs/lib/b.md", box.read("docs/lib/b.md").replaceAll("\n", "\r\n"));
  expect(check().status).toBe(0);
  box.write("lib/b.bzl", "def b(y):\n    pass\n");
  expect(check()).toMatchObject({ status: 1, stdout: "docs/lib/b.md: stale\n" });
  box.larkit(TO_DOCS);
  expect(box.read("docs/lib/b.md")).toMatch(/y \| - \| none \|\r\n$/);
});

test("a page that a person wrote is kept", () => {
  const box = new Sandbox({ ...FILES, "docs/lib/a.md": "# Mine\n" });
  expect(box.larkit(TO_DOCS)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a generated page"),
  });
  expect([box.read("docs/lib/a.md"), existsSync(box.path("docs/lib/b.md"))]).toEqual(["# Mine\n", true]);
});

test.each(["def a(:\n", 'fail("no")\n'])("the broken file %j does not stop the others", (text) => {
  const box = new Sandbox({ ...FILES, "lib/a.bzl": text });
  expect(box.larkit(TO_DOCS)).toMatchObject({ status: 1, stderr: expect.stringContaining("lib/a.bzl:1:") });
  expect(["a", "b"].map((name) => existsSync(box.path(`docs/lib/${name}.md`)))).toEqual([false, true]);
});

test("what was not seen is said, and fails with --strict until it is supplied", () => {
  const box = new Sandbox({
    ...FILES,
    "lib/a.bzl": 'load("@far//:defs.bzl", _f = "f")\nf = _f\n',
    "far/BUILD": "",
    "far/defs.bzl": "def f():\n    pass\n",
  });
  const doc = (...args) => box.larkit(["doc", "lib/a.bzl", ...args]);
  expect(doc()).toMatchObject({ status: 0, stderr: expect.stringMatching(/left out.*: f\n.*@far/) });
  expect(doc("--strict").status).toBe(1);
  expect(doc("--strict", "--override_repository=far=far")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("## f\n"),
  });
});

test.each([
  [[], "one or more .bzl files"],
  [["lib/a.bzl", "--check"], "needs `--out DIR`"],
  [["lib"], "not a .bzl file"],
  [["lib/c.bzl"], "no such file"],
  [["lib/a.bzl", "other/lib/a.bzl", "--out", "docs"], "would share"],
])("wrong usage: %j", (args, message) => {
  const box = new Sandbox({ ...FILES, "other/WORKSPACE": "", "other/lib/a.bzl": "" });
  expect(box.larkit(["doc", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
