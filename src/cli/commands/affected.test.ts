import { rmSync, symlinkSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";

const DEFS = `SUFFIX = ".out"

def _impl(ctx):
    ctx.actions.write(ctx.actions.declare_file(ctx.label.name + SUFFIX), "")

stamp = rule(_impl)

def library(name, fast = False, **kwargs):
    native.cc_library(name = name, copts = ["-O2"] if fast else [], **kwargs)
`;

const UNKNOWNS = `load("@bazel_tools//:v1.bzl", "requirement", "thing")
thing(name = "thing", ratio = 1.5)
filegroup(name = "user", srcs = [requirement("numpy")])
`;

function committed() {
  const box = new Sandbox({
    "ws/MODULE.bazel": 'use_extension("//:extension.bzl", "tools")\n',
    "ws/extension.bzl": "",
    "ws/defs.bzl": DEFS,
    "ws/BUILD": 'load(":defs.bzl", "stamp")\nstamp(name = "stamp")\n',
    "ws/lib/BUILD":
      'load("//:defs.bzl", "library")\nlibrary("fast", True)\nlibrary("slow", srcs = glob(["*.cc"]))\n',
    "ws/far/BUILD": UNKNOWNS,
    "ws/lib/a.cc": "",
    "ws/lib/b.cc": "",
    "ws/app/BUILD": 'cc_test(name = "test", deps = ["//lib:slow"])\n',
  });
  return commit(box);
}

function commit(box) {
  for (const args of [["init"], ["add", "."], ["commit", "-m", "one"]])
    box.run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
      env: { GIT_CONFIG_GLOBAL: "/dev/null" },
    });
  return box;
}

const affected = (box, ...args) => box.larkit(["affected", "--since", "HEAD", ...args], { cwd: "ws" });
const ALL = "//:stamp //app:test //far:thing //far:user //lib:fast //lib:slow";

test.each([
  ["a source", "lib/a.cc", "int a;", "//app:test //lib:slow"],
  ["a new file in a glob", "lib/c.cc", "", "//app:test //lib:slow"],
  ["a deleted file", "lib/b.cc", null, "//app:test //lib:slow"],
  ["a file that nothing uses", "lib/notes.txt", "", ""],
  ["a macro", "defs.bzl", DEFS.replace("-O2", "-O3"), "//lib:fast"],
  ["an implementation", "defs.bzl", DEFS.replace('"")', '"x")'), "//:stamp"],
  ["a constant that an implementation reads", "defs.bzl", DEFS.replace(".out", ".txt"), "//:stamp"],
  ["comments and layout", "defs.bzl", DEFS.replace("(ctx):\n", "(\nctx):\n    # Why.\n\n"), ""],
  ["a new package", "new/BUILD", 'filegroup(name = "new")', "//new:new"],
  ["the module's name", "MODULE.bazel", 'module(name = "other")', ALL],
  ["a module extension that no target uses", "extension.bzl", "X = 1", ""],
  [".bazelrc", ".bazelrc", "build -c opt", ALL],
])("a change to %s", (_, path, text, labels) => {
  const box = committed();
  if (text === null) rmSync(box.path(`ws/${path}`));
  else box.write(`ws/${path}`, text);
  const { status, stdout } = affected(box);
  expect([status, stdout.trim().replaceAll("\n", " ")]).toEqual([0, labels]);
});

test.each([
  ['requirement("numpy")', 'requirement("scipy")', "//far:thing\n//far:user\n"],
  ["1.5", "2.5", "//far:thing\n"],
  ["v1.bzl", "v2.bzl", "//far:thing\n//far:user\n"],
  ["load(", "# A comment.\nload(", ""],
])("with unknowns, a change from %s", (old, now, labels) => {
  const box = committed();
  box.write("ws/far/BUILD", UNKNOWNS.replace(old, now));
  expect(affected(box).stdout).toBe(labels);
});

test("a change behind a link counts", () => {
  const box = committed();
  symlinkSync("../lib/a.cc", box.path("ws/app/link.cc"));
  box.write("ws/app/BUILD", 'filegroup(name = "linked", srcs = ["link.cc"])');
  commit(box);
  box.write("ws/lib/a.cc", "int a;");
  expect(affected(box, "//app:all").stdout).toBe("//app:linked\n");
});

test("--explain gives the path and the change", () => {
  const box = committed();
  box.write("ws/defs.bzl", DEFS.replace("else []", 'else ["-g"]'));
  expect(affected(box, "--tests", "--explain").stdout).toBe(
    '//app:test\n  depends on //lib:slow\n  `copts` changed from [] to ["-g"]\n',
  );
});

test("an unknown revision is wrong usage", () => {
  expect(affected(committed(), "--since=nowhere")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no revision `nowhere`"),
  });
});

test.each([
  ["--merge-base", "other"],
  ["--since", "other", "--merge-base"],
])("%s %s leaves out the other branch's work", (...args) => {
  const box = committed();
  box.shell(`git checkout -qb other; echo x > ws/lib/a.cc; git commit -qam other; git checkout -q -
    echo 'filegroup(name = "new")' >> ws/BUILD`);
  expect(box.larkit(["affected", ...args], { cwd: "ws" }).stdout).toBe("//:new\n");
});

test.each(["\n", "\0"])("--files reads paths that end in %j, and JSON has the distance", (end) => {
  const args = ["affected", "--files", "-", "--format=json", "//app:all"];
  const { stdout } = committed().larkit(args, { cwd: "ws/lib", input: `a.cc${end}b.cc${end}` });
  expect(JSON.parse(stdout).targets).toEqual([
    {
      label: "//app:test",
      kind: "cc_test rule",
      reason: "lib/a.cc changed",
      distance: 2,
      origin: "//lib:a.cc",
      through: "//lib:slow",
    },
  ]);
});

describe("a local module beside the workspace", () => {
  const FILES = {
    "ws/MODULE.bazel": 'bazel_dep(name = "kit")\nlocal_path_override(module_name = "kit", path = "../kit")',
    "ws/BUILD":
      'filegroup(name = "user", srcs = ["@kit//:x"])\nfilegroup(name = "all_files", srcs = glob(["**"]))',
    "kit/MODULE.bazel": 'module(name = "kit")',
    "kit/BUILD": 'exports_files(["x"])',
    "kit/x": "",
  };

  test("counts when it changes", () => {
    const box = commit(new Sandbox(FILES));
    expect(affected(box).stdout).toBe("");
    box.write("kit/x", "new");
    expect(affected(box).stdout).toBe("//:user\n");
  });

  test("always counts if git ignores it", () =>
    expect(affected(commit(new Sandbox({ ...FILES, ".gitignore": "kit" }))).stdout).toBe("//:user\n"));
});

test("a submodule that is gone changes the glob that took its files", () => {
  const box = new Sandbox({
    "ws/MODULE.bazel": "",
    "ws/BUILD": 'filegroup(name = "texts", srcs = glob(["**/*.txt"]))',
    "ws/a.txt": "",
    "ws/sub/b.txt": "",
  });
  box.shell("cd ws/sub; git init -q; git add .; git commit -qm one");
  rmSync(commit(box).path("ws/sub"), { recursive: true });
  expect(affected(box).stdout).toBe("//:texts\n");
});
