import { Sandbox } from "../../../scripts/testing/sandbox";

const FILES = {
  WORKSPACE: "",
  "defs.bzl": '"""Macros."""\n\ndef group(name, srcs):\n    native.filegroup(name = name, srcs = srcs)\n',
  BUILD: 'load(":defs.bzl", "group")\n\ngroup(\n    name = "all_docs",\n    srcs = ["//docs:manual"],\n)\n',
  "docs/BUILD": 'filegroup(name = "manuals")\n',
};

test("an error points at the string, with the stack and a suggestion", () => {
  expect(new Sandbox(FILES).larkit(["verify"])).toEqual({
    status: 1,
    stdout: `BUILD:5:13: error: no target \`manual\` in //docs; did you mean \`manuals\`? [missing-target]
 5 |     srcs = ["//docs:manual"],
   |             ^^^^^^^^^^^^^^^
Call stack, innermost last:
  BUILD:3:1: in <toplevel>
  defs.bzl:4:5: in group

`,
    stderr:
      "1 error in 2 packages\nlabels and attributes checked in 2 of 2 targets, and the implementation run in 0\n2 of 2 targets fully checked\n",
  });
});

test("a comment, the settings and a baseline each excuse it", () => {
  const commented = new Sandbox({
    ...FILES,
    BUILD: FILES.BUILD.replace('manual"],', 'manual"],  # larkit: disable=missing-target'),
  });
  expect([commented.larkit(["verify"]).status, commented.larkit(["lint"]).status]).toEqual([0, 0]);
  expect(
    new Sandbox({ ...FILES, ".starlarkrc.json": '{"rules": {"missing-target": "warning"}}' }).larkit([
      "verify",
    ]).status,
  ).toBe(0);

  const box = new Sandbox(FILES);
  box.larkit(["verify", "--baseline", "known.json", "--update-baseline"]);
  box.larkit(["lint", "--baseline", "known.json", "--update-baseline"]);
  expect(box.larkit(["verify", "--baseline", "known.json"]).status).toBe(0);
  box.write("docs/BUILD", 'filegroup(name = "manual", visibility = ["//visibility:public"])');
  box.larkit(["verify", "--baseline", "known.json", "--update-baseline"]);
  expect(JSON.parse(box.read("known.json")).findings).toEqual([]);
});

test("an update of a baseline keeps, just once, the entries of what it saw only in part", () => {
  const box = new Sandbox(FILES);
  const update = (...patterns) => {
    box.larkit(["verify", ...patterns, "--baseline=known.json", "--update-baseline"]);
    return JSON.parse(box.read("known.json")).findings.map(({ rule, count }) => `${count} ${rule}`);
  };
  box.write("BUILD", `${FILES.BUILD}filegroup(name = "other")\n`);
  expect([update(), update("//:all_docs")]).toEqual([["1 missing-target"], ["1 missing-target"]]);
  box.write("BUILD", `${FILES.BUILD}(`);
  expect(update()).toContain("1 missing-target");
});

test("`check --verify` puts it in the one report", () => {
  const { status, stdout } = new Sandbox(FILES).larkit(["check", "--verify", "--format", "json"]);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { diagnostics: [{ rule: "missing-target", line: 5 }], summary: { errors: 1, targets: 2 } },
  ]);
});

test.each([
  ["docs", "`docs/...` is every rule below"],
  [".", "`...` is every rule below"],
  ["docs/BUILD", "`docs:all` is every rule of"],
])("the path %s gets the pattern that was probably meant", (path, advice) => {
  expect(new Sandbox(FILES).larkit(["verify", path]).stderr).toContain(advice);
});

test("--strict fails on what was not checked", () => {
  const box = new Sandbox({ WORKSPACE: "", BUILD: 'filegroup(name = "g", srcs = ["@far"])' });
  expect(box.larkit(["verify", "--list-unchecked"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("//:g: it depends on a repository"),
  });
  expect(box.larkit(["verify", "--strict"]).status).toBe(1);
});

test.each([
  [["--all-branchs"], "did you mean `--all-branches`?"],
  [["-c", "fast"], "fastbuild, dbg or opt"],
  [["--platforms=//docs:manuals"], "no platform"],
  [["--//docs:flag=1"], "no target `flag`"],
  [["//a:b:c"], "not a target pattern"],
])("%j is wrong usage", (args, message) => {
  expect(new Sandbox(FILES).larkit(["verify", ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("`query --configured` takes the branch that the flags choose", () => {
  const box = new Sandbox({
    WORKSPACE: "",
    BUILD:
      'config_setting(name = "opt", values = {"compilation_mode": "opt"})\nfilegroup(name = "g", srcs = select({":opt": ["fast"], "//conditions:default": ["slow"]}))',
  });
  expect(box.larkit(["query", "--configured", "deps(//:g)", "-c", "opt"]).stdout).toBe(
    "//:fast\n//:g\n//:opt\n",
  );
  expect(box.larkit(["query", "--configured", "labels(srcs, //:g)"]).stdout).toBe("//:slow\n");
});

describe("`flags`", () => {
  const box = new Sandbox({
    WORKSPACE: "",
    "home/.bazelrc": "build --jobs 3",
    ".bazelrc": `test --//:level=test
build --//:level=build --copt "-a b" # why
common --nokeep_going
build:outer --config=inner --copt=-c
build:inner -c dbg
test:inner -c opt
`,
  });
  const flags = (...args) =>
    box.larkit(["flags", ...args], { env: { HOME: box.path("home") } }).stdout.replace(/ {2,}/g, " | ");

  test("inheritance comes before the order of the lines, and a config expands in place", () => {
    expect(flags("test", "-c", "fastbuild", "--config=outer", "--copt=-d"))
      .toBe(`--keep_going=false | .bazelrc:3
--copt=-a b | .bazelrc:2
--//:level=test | .bazelrc:1
--compilation_mode=opt | .bazelrc:6, config outer > inner
--copt=-c | .bazelrc:4, config outer
--copt=-d | command line
`);
  });

  test("the home file is read only when asked for", () => {
    expect([flags("build").includes("jobs"), flags("build", "--home_rc").includes("--jobs=3")]).toEqual([
      false,
      true,
    ]);
  });
});
