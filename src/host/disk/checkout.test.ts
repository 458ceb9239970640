import { readdirSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";

const MARKER = "outside_marker";
const RULE = 'filegroup(name="x")\n';

/** The checkout is `w`, and all else is the user's own. */
function run(setUp, command) {
  const box = new Sandbox({
    "w/MODULE.bazel": "",
    "w/.git/config": `${MARKER} is a token\n`,
    secret: `${MARKER} is text\n`,
    "secret.json": `{"${MARKER}": 1}\n`,
    "other/MODULE.bazel": 'module(name = "o")\n',
    "other/BUILD": `filegroup(name = "${MARKER}")\n`,
    "other/defs.bzl": `${MARKER} = 1\n`,
    rule: RULE,
  });
  expect(box.shell(setUp, { cwd: "w" }).stderr).toBe("");
  const { status, stdout, stderr } = box.shell(command, { cwd: "w" });
  return { box, status, stdout, said: stdout + stderr };
}

const LOADS = `echo 'load(":x.bzl", "outside_marke")' > BUILD`;
const LOCAL = `printf 'bazel_dep(name = "o")\\nlocal_path_override(module_name = "o", path = "../other")\\n' > MODULE.bazel`;
const OUTPUT = `mkdir -p ../out/execroot/_main/bazel-out ../out/external; ln -s ../../other ../out/external/o+
  ln -s ../out/execroot/_main/bazel-out bazel-out; echo 'bazel_dep(name = "o")' > MODULE.bazel; rm -r .git; git init -q`;

describe("what lies outside the checkout is not quoted", () => {
  test.each([
    ["a loaded link", `ln -s ../secret x.bzl; ${LOADS}`, "check --verify --ignore load", 0],
    [
      "a link whose names would be suggested",
      `ln -s ../other/defs.bzl x.bzl; ${LOADS}`,
      "lint --ignore load",
      0,
    ],
    ["a link into git's own folder", "ln -s .git/config x.bzl", "check", 0],
    ["a linked BUILD file", "ln -s ../secret BUILD", "verify", 0],
    ["the same, strictly", "ln -s ../secret BUILD", "verify --strict", 1],
    ["a linked folder", "ln -s ../other o; touch BUILD", "query //...", 0],
    ["a label in it", `ln -s ../other o; echo 'alias(name = "a", actual = "//o:b")' > BUILD`, "verify", 0],
    [
      "a glob over it",
      `ln -s .. o; echo 'filegroup(name = "a", srcs = glob(["o/*"], allow_empty = False))' > BUILD`,
      "verify",
      0,
    ],
    ["a file in it", `ln -s .. o; echo 'filegroup(name = "a", srcs = ["o/secret"])' > BUILD`, "verify", 0],
    ["an import", "echo 'import ../secret' > .bazelrc; touch BUILD", "verify", 0],
    ["an import of git's own", "echo 'try-import .git/config' > .bazelrc; touch BUILD", "verify", 0],
    ["a local path", LOCAL, "query @o//...", 0],
    [
      "an override",
      `echo 'common --override_module=o=../other' > .bazelrc; echo 'bazel_dep(name = "o")' > MODULE.bazel`,
      "query @o//...",
      0,
    ],
    [
      "a repository of the settings",
      `echo '{"repositories": {"o": "../other"}}' > .starlarkrc.json; echo 'bazel_dep(name = "o")' > MODULE.bazel`,
      "query @o//...",
      0,
    ],
    ["a committed bazel-out", `${OUTPUT}; git add -A`, "query @o//...", 0],
    ["a package.json", "ln -s ../secret.json package.json", "check", 0],
    ["a .bazelignore", "ln -s ../secret .bazelignore", "check", 0],
  ])("%s is passed over", (_, setUp, command, expected) => {
    const { status, said } = run(setUp, `larkit ${command}`);
    expect(said).toContain("note: passed over");
    expect([status, said]).toEqual([expected, expect.not.stringContaining(MARKER)]);
  });

  test.each([
    ["linked settings", "ln -s ../secret.json .starlarkrc.json", "larkit check"],
    ["linked settings that are named", "ln -s ../secret.json ci.json", "larkit check --config ci.json"],
    ["tables", `echo '{"tables": "../secret.json"}' > .starlarkrc.json`, "larkit check"],
    ["an import", `echo '{"$import": "../secret.json"}' > .starlarkrc.json`, "larkit check"],
    [
      "a custom rule",
      `echo '{"customRules": {"mine": "../other/defs.bzl"}}' > .starlarkrc.json`,
      "larkit check",
    ],
    ["buildifier's tables", `echo '{"tables": "../secret.json"}' > .buildifier.json`, "larkit check"],
    [
      "the same in the front end",
      `echo '{"tables": "../secret.json"}' > .buildifier.json`,
      "larkit-buildifier -r .",
    ],
    ["a linked baseline", "ln -s ../secret.json b.json", "larkit lint --baseline b.json --update-baseline"],
    ["a linked folder of pages", "ln -s ../other docs; touch a.bzl BUILD", "larkit doc a.bzl --out docs"],
  ])("%s stop the run", (_, setUp, command) => {
    const { status, said } = run(setUp, command);
    expect(said).toMatch(/(out of|outside) the checkout; `--allow-outside`/);
    expect([status, said]).toEqual([2, expect.not.stringContaining(MARKER)]);
  });
});

describe("a link out of the checkout is not written through", () => {
  test.each([
    ["larkit fmt", 0],
    ["larkit lint --fix", 0],
    ["larkit edit 'add tags y' '//...:*'", 0],
    ["larkit edit 'add tags y' //:x", 1],
    ["larkit edit 'add tags y' :x", 1],
    ["larkit refactor move //a:x //a:y", 1],
    ["larkit-buildifier -r .", 0],
    ["larkit-buildozer 'add tags y' '//...:*'", 0],
    ["larkit-buildozer 'add tags y' //:x", 2],
  ])("by %s", (command, expected) => {
    const { box, status, said } = run("ln -s ../rule BUILD; mkdir a; cp ../rule a/BUILD", command);
    expect([status, said, box.read("rule")]).toEqual([
      expected,
      expect.stringContaining("out of the checkout"),
      RULE,
    ]);
  });

  test("where there is no git either", () => {
    expect(run("rm -r .git; ln -s ../rule BUILD", "larkit fmt").box.read("rule")).toBe(RULE);
  });

  test("a run that could look at nothing fails", () => {
    expect(run("rm MODULE.bazel; ln -s ../rule BUILD", "larkit fmt --check").status).toBe(2);
  });

  test.each([
    "larkit fmt BUILD",
    "larkit fmt ../rule",
    "larkit fmt --allow-outside",
    "LARKIT_ALLOW_OUTSIDE=1 larkit-buildifier -r .",
    "larkit edit 'add tags y' BUILD:x",
    "larkit edit 'add tags y' //:x --allow-outside",
  ])("unless the user asks: %s", (command) => {
    const { box, status } = run("ln -s ../rule BUILD", command);
    expect([status, box.read("rule")]).toEqual([0, expect.not.stringContaining(RULE)]);
  });
});

test.each([
  ["the flag", LOCAL, "--allow-outside"],
  ["an override on the command line", LOCAL, "--override_module=o=../other"],
  [
    "the user's own bazelrc",
    `${LOCAL}; echo 'import ../more' > ../rc; echo 'common --override_module=o=../other' > ../more`,
    "--bazelrc ../rc",
  ],
  ["the link that Bazel made", OUTPUT, ""],
  ["the lack of a git repository", `${LOCAL}; rm -r .git`, ""],
])("%s lets a repository outside be read", (_, setUp, flags) => {
  expect(run(setUp, `larkit query @o//... ${flags}`).stdout).toBe(`@o//:${MARKER}\n`);
});

test("a glob that meets git's own folder hides nothing", () => {
  const setUp = `echo 'filegroup(name = "a", srcs = glob(["**"]) + ["//:gone"])' > BUILD`;
  expect(run(setUp, "larkit verify")).toMatchObject({
    status: 1,
    said: expect.not.stringContaining("passed over"),
  });
});

test.each([
  [
    "a link to the user's flags",
    "echo 'try-import user.bazelrc' > .bazelrc; ln -s ../secret user.bazelrc",
    0,
  ],
  ["a link to a folder that git does not track", "ln -s ../other result", 0],
  ["one that it tracks", "ln -s ../other result; git add -A", 1],
])("a refactoring beside %s", (_, setUp, expected) => {
  const { status } = run(
    `rm -r .git; git init -q; cp ../rule BUILD; ${setUp}`,
    "larkit refactor move //:x y",
  );
  expect(status).toBe(expected);
});

test("`--since` fails on a changed file that leads out of the checkout", () => {
  const setUp = "rm -r .git; git init -q; git add -A; git commit -qm a; ln -s ../rule BUILD";
  expect(run(setUp, "larkit check --since HEAD")).toMatchObject({
    status: 2,
    said: expect.stringContaining("cannot check BUILD"),
  });
});

describe("devices and pipes are refused at once", () => {
  test.each([
    ["ln -s /dev/zero package.json", "check", 0],
    ["ln -s /dev/zero .bazelignore", "check --allow-outside", 2],
    ["ln -s /dev/zero .gitignore", "check --allow-outside", 2],
    [`ln -s /dev/zero t; echo '{"tables": "t"}' > .starlarkrc.json`, "check --allow-outside", 2],
    ["ln -s /dev/zero .starlarkrc.yaml", "check --allow-outside", 2],
    ["ln -s /dev/zero BUILD", "fmt BUILD", 2],
    ["mkfifo package.json", "check", 0],
    ["mkfifo BUILD", "check", 2],
    ["mkfifo BUILD", "edit 'add tags y' //:x", 2],
    ["mkfifo .bazelrc; touch BUILD", "query //...", 2],
  ])("%s; larkit %s", (setUp, command, expected) => {
    const { status, said } = run(setUp, `timeout 60 larkit ${command}`);
    expect([status, said.includes("a device or a pipe")]).toEqual([expected, expected === 2]);
  });

  test("but for a pipe that the shell makes", () => {
    expect(run("", "larkit fmt --diff <(echo x=1)").stdout).toContain("+x = 1");
  });
});

describe("names that are not UTF-8", () => {
  const setUp = `mkdir p $'d\\xe9'; echo 'filegroup(name="a")' | tee p/BUILD > $'d\\xe9/BUILD'; touch p/$'caf\\xe9.txt'`;

  test.each([
    ["query //...", "//d\udce9:a\n//p:a\n"],
    ["fmt", "d\\xe9/BUILD\np/BUILD\n"],
    ["fmt $'d\\xe9/BUILD'", "d\\xe9/BUILD\n"],
    ["--version >/dev/null; cd d*; larkit fmt && larkit query :all", "BUILD\n//d\udce9:a\n"],
    ["edit 'add tags y' '//...:*' && cat d*/BUILD", expect.stringContaining("tags")],
  ])("are seen by %s", (command, stdout) => {
    expect(run(setUp, `larkit ${command}`)).toMatchObject({ status: 0, stdout });
  });

  test("move with their folder", () => {
    const { box, status } = run(setUp, "larkit refactor move //p/... //q/...");
    expect([status, readdirSync(box.path("w/q"), "latin1")]).toEqual([0, ["BUILD", "caf\xe9.txt"]]);
  });
});
