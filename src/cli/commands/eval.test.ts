import { symlinkSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";

test("an expression's value is printed", () => {
  expect(new Sandbox().larkit(["eval", "-e", '"a-b".split("-")'])).toMatchObject({
    status: 0,
    stdout: '["a", "b"]\n',
  });
});

test("--json gives the public data, and keeps `print` out of it", () => {
  const box = new Sandbox({
    "MODULE.bazel": "",
    "lib/a.bzl": "def double(x):\n    return 2 * x\n",
    "app/b.star": "N = 21\n",
    "app/main.star":
      'load("//lib:a.bzl", "double")\nload(":b.star", "N")\nprint("hi")\n_A = 1\nB = {"n": double(N), 1: double}\n',
  });
  const { stdout, stderr } = box.larkit(["eval", "app/main.star", "--json"]);
  expect([JSON.parse(stdout), stderr]).toEqual([{ B: { n: 42, 1: "<function double>" } }, "hi\n"]);
});

test("a failure shows its line and its stack", () => {
  const { status, stderr } = new Sandbox().larkit(["eval", "-"], {
    input: "def f():\n    return [][0]\nf()\n",
  });
  expect(status).toBe(1);
  expect(stderr).toContain("return [][0]");
  expect(stderr).toContain("  <stdin>:3:1: in <toplevel>\n  <stdin>:2:12: in f\n");
});

test("a dialect and a limit can be set", () => {
  const args = ["eval", "-", "--dialect=while,topLevelControl", "--limit", "steps=100"];
  const { status, stderr } = new Sandbox().larkit(args, { input: "while True:\n    pass\n" });
  expect([status, stderr]).toEqual([1, expect.stringContaining("more than 100 steps")]);
});

test.each(["../outside.star", "link.star", ".env"])("%s cannot be loaded", (module) => {
  const box = new Sandbox({ "outside.star": "X = 1\n", "work/MODULE.bazel": "", "work/.env": "X = 1\n" });
  symlinkSync(box.path("outside.star"), box.path("work/link.star"));
  const { status, stderr } = box.larkit(["eval", "-e", `load("${module}", "X")`], { cwd: "work" });
  expect([status, stderr]).toEqual([1, expect.stringContaining(`cannot load \`${module}\``)]);
});

test.each([[[]], [["gone.star"]], [["-e", "1", "--limit", "step=1"]], [["-e", "1", "--dialect=loops"]]])(
  "%j is wrong usage",
  (args) => {
    expect(new Sandbox().larkit(["eval", ...args]).status).toBe(2);
  },
);

test("a .bzl file may mention Bazel's names, but not call them", () => {
  const box = new Sandbox({ "a.bzl": "N = len(dir(native))\ndef f():\n    return depset()\n" });
  const run = (code) => box.larkit(["eval", "-e", `load("a.bzl", "N", "f"); ${code}`]);
  expect([run("N").stdout, run("f()").stderr]).toEqual(["0\n", expect.stringContaining("error in depset")]);
});
