import { readFileSync, rmSync } from "node:fs";
import Ajv from "ajv";
import { Sandbox } from "../../../scripts/testing/sandbox";

const UNUSED = 'load("@a//:b.bzl", "old")\n';
const workspace = (files) => new Sandbox({ "MODULE.bazel": "", ...files });
const found = (box, ...args) =>
  JSON.parse(box.larkit(["lint", "--format=json", ...args]).stdout).diagnostics.map(
    ({ path, line, rule, severity }) => `${path}:${line} ${rule} ${severity}`,
  );

test("text shows the line, the span and what to do", () => {
  expect(workspace({ "app/BUILD": UNUSED }).larkit(["lint"])).toEqual({
    status: 1,
    stdout: `app/BUILD:1:20: warning: \`old\` is loaded, but never used [load]
 1 | load("@a//:b.bzl", "old")
   |                    ^^^^^
   = fix: remove it

`,
    stderr: "1 warning in 2 files; `lint --fix` mends 1\n",
  });
});

test("JSON is as the manual shows it", () => {
  const documented = [...readFileSync("docs/linting.md", "utf8").matchAll(/```json\n([^]*?)```/g)].map(
    ([, text]) => text,
  );
  const box = workspace({ "app/BUILD": UNUSED, ".starlarkrc.json": documented[0] });
  expect(JSON.parse(box.larkit(["lint", "app", "--format", "json"]).stdout)).toEqual(
    JSON.parse(documented[1]),
  );
});

describe("fixes", () => {
  const MIXED = `${UNUSED}X=7/2\nprint( X )\n`;

  test.each([
    [["--fix"], "X=7/2\nprint( X )\n"],
    [["--fix", "--unsafe-fixes"], "X=7//2\nprint( X )\n"],
    [["--diff"], MIXED],
  ])("%j touches no other line, and fails on what remains", (flags, after) => {
    const box = workspace({ BUILD: MIXED });
    const { status, stdout, stderr } = box.larkit(["lint", ...flags]);
    expect([status, box.read("BUILD")]).toEqual([1, after]);
    expect(stdout + stderr).toContain("[print]");
    expect(stdout.includes(`-${UNUSED}`)).toBe(flags[0] === "--diff");
  });

  test("a file that is mended whole passes", () => {
    expect(workspace({ BUILD: UNUSED }).larkit(["lint", "--fix"])).toEqual({
      status: 0,
      stdout: "",
      stderr: "no findings in 2 files; 1 fixed\n",
    });
  });

  test("standard input is fixed to standard output", () => {
    expect(
      workspace({}).larkit(["lint", "--fix", "--stdin-filename", "BUILD"], { input: `${UNUSED}package()\n` }),
    ).toMatchObject({ status: 0, stdout: "package()\n" });
  });

  test("a load from a repository that MODULE.bazel does not name says so", () => {
    const box = workspace({ BUILD: 'sh_test(name = "t")\n' });
    const caveat = "note: MODULE.bazel does not name `@rules_shell`";
    expect(box.larkit(["lint", "--fix"]).stdout).toContain(caveat);
    expect(box.larkit(["lint", "--unsafe-fixes"])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(caveat),
    });
    expect(box.read("BUILD")).toContain("@rules_shell//shell:sh_test.bzl");
  });
});

describe("choosing rules", () => {
  const files = { BUILD: "print(nope)\n", "old/BUILD": "print(nope)\n" };
  const settings = {
    rules: { print: "error" },
    overrides: [{ files: "old/**", rules: { print: "off" }, globals: ["nope"] }],
  };
  const box = workspace({ ...files, ".starlarkrc.json": JSON.stringify(settings) });

  test.each([
    [[], ["BUILD:1 print error", "BUILD:1 undefined-name error"]],
    [["--preset", "buildifier"], ["BUILD:1 print error"]],
    [["--ignore", "print", "--ignore", "load"], ["BUILD:1 undefined-name error"]],
    [
      ["--select", "print"],
      ["BUILD:1 print error", "old/BUILD:1 print warning"],
    ],
  ])("%j", (flags, expected) => expect(found(box, ...flags)).toEqual(expected));

  test.each([
    [["--select", "lod"], {}, "there is no rule `lod`; did you mean `load`?"],
    [["--preset", "buildifer"], {}, "did you mean `buildifier`?"],
    [[], { rules: { pritn: "off" } }, "unknown key `rules.pritn`; did you mean `print`?"],
    [[], { rules: { print: "warn" } }, '`rules.print` must be "off", "warning", "error" or an object'],
    [["--select", "damp"], {}, "`damp` is a preset, not a rule"],
    [["--preset", "print"], {}, "write `--select print`"],
    [["--ignore", "not-visible"], {}, "is a check of `verify`"],
    [["--update-baseline"], {}, "needs `--baseline FILE`"],
    [["--baseline", "gone.json"], {}, "add `--update-baseline`"],
  ])("%j with %j is refused", (flags, rc, message) => {
    expect(workspace({ ".starlarkrc.json": JSON.stringify(rc) }).larkit(["lint", ...flags])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test.each([
    ["print(1)\nprint(2)\n", "2", 0],
    ["print(1)\nprint(2)\n", "1", 1],
    ["nope()\n", "9", 1],
  ])("%j with --max-warnings %s gives %d", (text, most, status) => {
    expect(workspace({ BUILD: text }).larkit(["lint", "--max-warnings", most]).status).toBe(status);
  });
});

test("--statistics counts by rule", () => {
  expect(workspace({ BUILD: `${UNUSED}print(1)\nprint(2)\n` }).larkit(["lint", "--statistics"]).stdout).toBe(
    "2  print\n1  load  (1 fixable)\n",
  );
});

describe("a baseline that was just written", () => {
  const update = ["lint", "--baseline=lint.json", "--update-baseline"];

  test("survives a moved line break, but excuses no other call", () => {
    const box = new Sandbox({ BUILD: 'print("a",\n  "b")\n' });
    box.larkit(update);
    box.larkit(["fmt"]);
    expect(box.larkit(["lint", "--baseline=lint.json"]).status).toBe(0);
    box.write("BUILD", 'print("c")\n');
    expect(box.larkit(["lint", "--baseline=lint.json"]).status).toBe(1);
  });

  test("keeps the rules of other presets through an update with one preset", () => {
    const box = new Sandbox({ BUILD: "X = missing\n" });
    box.larkit(update);
    box.larkit([...update, "--preset=buildifier"]);
    expect(box.read("lint.json")).toContain("undefined-name");
  });
});

describe("a baseline", () => {
  const withBaseline = (files) => {
    const box = workspace(files);
    expect(box.larkit(["lint", "--baseline", "lint.json", "--update-baseline"]).status).toBe(0);
    return box;
  };

  test("survives moved lines, reformatting and another current folder, and lets nothing new through", () => {
    const box = withBaseline({ "a/x.bzl": "def f(spare,):\n  print( 'a' )\n" });
    box.write("a/x.bzl", 'A = 1\n\ndef g(spare, b):\n    print(b)\n\ndef f(spare):\n    print("a")\n');
    expect(found(box, "--baseline", "lint.json")).toEqual([
      "a/x.bzl:3 unused-variable warning",
      "a/x.bzl:4 print warning",
    ]);
    expect(box.larkit(["lint", "--baseline", "../lint.json"], { cwd: "a" }).stderr).toContain(
      "3 in the baseline",
    );
  });

  test("keeps what an update did not look for, and drops what is gone", () => {
    const box = withBaseline({
      "a/BUILD": `${UNUSED}print(1)\n`,
      "b/BUILD": "print(1)\n",
      "c/BUILD": "print(1)\n",
    });
    box.write("a/BUILD", UNUSED);
    rmSync(box.path("c"), { recursive: true });
    box.larkit(["lint", "a", "--select=print", "--baseline=lint.json", "--update-baseline"]);
    expect(JSON.parse(box.read("lint.json")).findings.map(({ path, rule }) => `${path} ${rule}`)).toEqual([
      "a/BUILD load",
      "b/BUILD print",
    ]);
  });

  test("of format version 1 opens", () => {
    const stored =
      '{"version": 1, "findings": [{"path":"BUILD","rule":"print","code":"print(1)","line":"print(1)","count":1}]}';
    expect(
      found(
        workspace({ BUILD: "print(1)\nprint(1)\n", "lint.json": `\uFEFF${stored}` }),
        "--baseline=lint.json",
      ),
    ).toEqual(["BUILD:2 print warning"]);
  });

  test.each([
    ['{"version": 2}', "upgrade larkit"],
    ['{"name": "some other file"}', "unknown key `name`"],
    ["{\n<<<<<<< HEAD\n}", "merge-conflict"],
  ])("%j is refused, and not overwritten", (text, message) => {
    const box = workspace({ "lint.json": text });
    expect(box.larkit(["lint", "--baseline=lint.json", "--update-baseline"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(box.read("lint.json")).toBe(text);
  });
});

test("--since takes the files that a branch has changed", () => {
  const box = workspace(
    Object.fromEntries(
      ["same", "committed", "saved", "upstream"].map((name) => [`${name}/BUILD`, "print(1)\n"]),
    ),
  );
  const git = (...args) =>
    box.run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
      env: { GIT_CONFIG_GLOBAL: "/dev/null" },
    });
  const commit = (path) => [box.write(path, "print(2)\n"), git("add", "-A"), git("commit", "-m", path)];
  git("init", "-b", "main");
  commit("same/BUILD");
  git("branch", "work");
  commit("upstream/BUILD");
  git("checkout", "work");
  commit("committed/BUILD");
  box.write("saved/BUILD", "print(3)\n");
  box.write("né w/BUILD", "print(3)\n");
  expect(found(box, "--since", "main").map((line) => line.split("/")[0])).toEqual([
    "committed",
    "né w",
    "saved",
  ]);
  expect(box.larkit(["lint", "--since=--output=x"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("git knows no revision"),
  });
});

describe("a file's text stays text", () => {
  const name = '<b>&"%0A\\n::error::x\\033[2J[a](b)';
  const box = workspace({
    "a,b:c &/BUILD": `alias(name = '${name}')\nalias(name = '${name}')\n${UNUSED}`,
    "bad.bzl": "f(",
  });
  const report = (format) => box.larkit(["check", "--format", format]).stdout;

  test("in every format, no escape reaches a terminal", () => {
    expect(
      ["text", "json", "sarif", "github", "junit"].filter((format) => report(format).includes("\x1b")),
    ).toEqual([]);
  });

  test("in GitHub's commands", () => {
    const lines = report("github").trimEnd().split("\n");
    expect(lines.map((line) => /title=([\w-]+)::/.exec(line)[1])).toEqual([
      "format",
      "duplicated-name",
      "load",
      "syntax",
    ]);
    expect(lines[1]).toContain("::warning file=a%2Cb%3Ac &/BUILD,line=2,");
    expect(lines[1]).toContain("%250A%0A::error::x");
  });

  test("in XML", () => {
    const xml = report("junit");
    expect(xml).toContain('classname="a,b:c &amp;/BUILD"');
    expect(xml).toContain("&lt;b&gt;&amp;&quot;");
    expect(new Set(xml.match(/<\/?[\w?]+/g))).toEqual(
      new Set(
        "<?xml <testsuites <testsuite <testcase <failure </failure </testcase </testsuite </testsuites".split(
          " ",
        ),
      ),
    );
  });

  test("in SARIF, which is valid by its schema", () => {
    const schema = JSON.parse(
      readFileSync(require.resolve("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), "utf8"),
    );
    const ajv = new Ajv({
      schemaId: "auto",
      unknownFormats: "ignore",
      meta: false,
      validateSchema: false,
      format: "full",
    });
    const sarif = JSON.parse(report("sarif"));
    expect(ajv.validate(schema, sarif) || ajv.errors).toBe(true);
    expect(
      ajv.validate(schema, { ...sarif, runs: [{ ...sarif.runs[0], results: [{ level: "high" }] }] }),
    ).toBe(false);
    expect(sarif.runs[0].results[1].locations[0].physicalLocation.artifactLocation.uri).toBe(
      "a%2Cb%3Ac%20%26/BUILD",
    );
    expect(sarif.runs[0].results[1].message.text).toContain("\\[a\\](b)");
  });
});

test("explain prints a rule's page, or lists the rules", () => {
  const box = new Sandbox();
  expect(box.larkit(["explain", "native-sh-test"]).stdout).toBe(
    readFileSync("rules-catalog/native-sh-test.md", "utf8"),
  );
  expect(box.larkit(["explain"]).stdout).toMatch(/^ +print +A call of `print`\.$/m);
  expect(box.larkit(["explain", "../README"]).status).toBe(2);
  const preset = box.larkit(["explain", "hermetic"]).stdout;
  expect([preset.includes(" git-branch "), preset.includes(" print ")]).toEqual([true, false]);
  box.write(".starlarkrc.json", '{"rules": {"unheard-of": "off"}}');
  expect(box.larkit(["explain"])).toMatchObject({ status: 0, stdout: expect.stringContaining(" print ") });
});

describe("a project's own rule", () => {
  const project = () =>
    workspace({
      ".starlarkrc.json": '{"customRules": {"mine": "mine.star"}, "exclude": ["*.star"]}',
      "mine.star": `"""Any call.\n\nCalls are costly.\n"""
def check(file):
    for call in file.calls:
        report(call, "a call") if call.kind != "boom" else fail("boom")
`,
      BUILD: "print(1)\n",
    });
  const update = ["lint", "--baseline=ci/lint.json", "--update-baseline"];

  test("is listed by `explain`, and described in SARIF", () => {
    const box = project();
    expect(box.larkit(["explain"]).stdout).toMatch(/^ +mine +Any call\.$/m);
    expect(JSON.parse(box.larkit(["lint", "--format=sarif"]).stdout).runs[0].tool.driver.rules[0]).toEqual({
      id: "mine",
      shortDescription: { text: "Any call." },
      fullDescription: { text: "Any call. Calls are costly." },
      help: { text: "Calls are costly." },
    });
  });

  test("that fails leaves no report that looks clean", () => {
    const box = project();
    box.write("BUILD", "boom()\n");
    const report = (format) => box.larkit(["lint", "--format", format]);
    expect(report("text").stderr).toMatch(/\n1 file failed; no findings in 1 other file\n$/);
    expect(JSON.parse(report("json").stdout).summary).toMatchObject({ files: 1, failed: 1 });
    expect(JSON.parse(report("sarif").stdout).runs[0].invocations).toEqual([{ executionSuccessful: false }]);
    expect(report("junit").stdout).toMatch(/errors="1"[^]*<error message="1 file failed/);
  });

  test("that fails on a file leaves that file's entries in the baseline", () => {
    const box = project();
    box.write("a/BUILD", "print(2)\n");
    expect(box.larkit(update).status).toBe(0);
    box.write("a/BUILD", "boom()\n");
    box.write("BUILD", "");
    expect(box.larkit(update).status).toBe(2);
    const { findings } = JSON.parse(box.read("ci/lint.json"));
    expect([...new Set(findings.map(({ path }) => path))]).toEqual(["../a/BUILD"]);
  });

  test("has its entries renewed, not doubled, by an update with a preset", () => {
    const box = project();
    box.larkit(update);
    const stored = box.read("ci/lint.json");
    box.larkit([...update, "--preset=buildifier"]);
    expect(box.read("ci/lint.json")).toBe(stored);
    box.write("BUILD", "");
    box.larkit([...update, "--preset=buildifier"]);
    expect(JSON.parse(box.read("ci/lint.json")).findings).toEqual([]);
  });

  test("can be selected when `--since` leaves no file", () => {
    const box = project();
    const git = "git -c user.name=test -c user.email=test@example.com";
    box.run("sh", ["-c", `git init && git add . && ${git} commit -m one`], {
      env: { GIT_CONFIG_GLOBAL: "/dev/null" },
    });
    expect(box.larkit(["lint", "--since=HEAD", "--select=mine"]).status).toBe(0);
  });
});

describe("init", () => {
  test("says which settings the new ones hide", () => {
    const box = workspace({ ".starlarkrc.json": "{}", "a/BUILD": "" });
    expect(box.larkit(["init"], { cwd: "a" }).stderr).toContain("only `exclude` of");
  });

  test("writes valid settings, and never overwrites them", () => {
    const box = workspace({ BUILD: "nope()\n" });
    expect([box.larkit(["init"]).status, box.larkit(["init"]).status]).toEqual([0, 2]);
    expect(found(box)).toEqual(["BUILD:1 undefined-name error"]);
  });

  test.each([
    [{ warnings: "-print,+unsorted-dict-items", mode: "fix" }, ["load", "unsorted-dict-items"]],
    [{ warningsList: ["print", "load-on-top"] }, ["print"]],
    [{ warnings: "all" }, ["load", "print", "unsorted-dict-items"]],
  ])("carries over %j", (config, rules) => {
    const box = workspace({
      ".buildifier.json": JSON.stringify({ ...config, addTables: "t.json" }),
      "t.json": '{"IsSortableListArg": {"mine": true}, "Forgotten": 1}',
      BUILD: `${UNUSED}print({"b": nope, "a": "@@r"}, mine = ["y", "x"])\n`,
    });
    expect(box.larkit(["init"]).status).toBe(0);
    expect(found(box).map((line) => line.split(" ")[1])).toEqual(rules);
    box.larkit(["fmt"]);
    expect(box.read("BUILD")).toMatch(/"x",\s+"y"/);
  });
});

test("a long chain of loads that ends in a cycle is linted whole, in the order of the paths", () => {
  const names = Array.from({ length: 100 }, (_, at) => `f${100 + at}.bzl`);
  const files = names.map((name, at) => [name, `load(":${names[at + 1] ?? names[90]}", "absent")\n`]);
  const box = new Sandbox({ "MODULE.bazel": "", BUILD: "", ...Object.fromEntries(files) });
  const { stdout } = box.larkit(["lint", "--select=missing-export", "--format=json"]);
  expect(JSON.parse(stdout).diagnostics.map(({ path }) => path)).toEqual(names);
});
