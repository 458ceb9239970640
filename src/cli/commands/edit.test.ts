import { chmodSync, readdirSync, symlinkSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";

const RULE = 'lib(name = "a")\n';
const TAGGED = 'lib(\n    name = "a",\n    tags = ["x"],\n)\n';
const workspace = (more = {}) =>
  new Sandbox({ "MODULE.bazel": "", "one/BUILD": RULE, "two/sub/BUILD.bazel": RULE, ...more });

test.each([
  ["//one:a", ""],
  ["@//one:all", ""],
  ["one:%lib", ""],
  ["//one/...:%1", ""],
  ["//...", ""],
  ["one/BUILD:*", ""],
  [":a", "one"],
  ["a", "one"],
  ["../one:a", "two"],
])("the target %s in `%s`", (target, cwd) => {
  const box = workspace();
  expect(box.larkit(["edit", "add tags x", target], { cwd }).status).toBe(0);
  expect(box.read("one/BUILD")).toBe(TAGGED);
});

test("a search leaves out ignored and excluded folders", () => {
  const box = workspace({
    ".bazelignore": "two/sub\n",
    ".starlarkrc.json": '{"exclude": ["vendor"]}',
    "vendor/BUILD": RULE,
  });
  expect(box.larkit(["edit", "print label", "//...:*"]).stdout).toBe("//one:a\n");
  expect(box.larkit(["edit", "-respect_bazelignore=false", "print label", "//...:*"]).stdout).toBe(
    "//one:a\n//two/sub:a\n",
  );
});

test("nothing to change is no failure", () => {
  expect(workspace().larkit(["edit", "remove tags x", "//one:a"])).toMatchObject({
    status: 0,
    stderr: "0 files edited\n",
  });
});

test("UTF-16 commands on standard input are named as such", () => {
  const input = `\uDCFF\uDCFE${Array.from("add tags x|//one:a\n").join("\0")}\0`;
  expect(workspace().larkit(["edit", "-f", "-"], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("UTF-16"),
  });
});

test("standard input is a filter", () => {
  const box = workspace();
  expect(box.larkit(["edit", "add tags x", "-:a"], { input: RULE }).stdout).toBe(TAGGED);
  expect(box.larkit(["edit", "remove tags", "-:a"], { input: RULE }).stdout).toBe(RULE);
});

test("--diff writes nothing", () => {
  const box = workspace();
  expect(box.larkit(["edit", "add tags x", "//one:a", "--diff"]).stdout).toContain('+    tags = ["x"],\n');
  expect(box.read("one/BUILD")).toBe(RULE);
});

test("--json gives values", () => {
  expect(JSON.parse(workspace().larkit(["edit", "print", "//one:a", "--json"]).stdout)).toEqual({
    version: 1,
    records: [{ path: "one/BUILD", label: "//one:a", values: { name: "a", kind: "lib" } }],
  });
});

describe.each([
  ["a missing rule", "//two/sub:b", 1],
  ["a missing package", "//three:a", 1],
  ["a syntax error", "//bad:a", 1],
  ["a read-only file", "//locked:a", 2],
])("with %s", (_, target, status) => {
  const run = (...flags) => {
    const box = workspace({ "bad/BUILD": "lib(", "locked/BUILD": RULE });
    chmodSync(box.path("locked/BUILD"), 0o444);
    return [box.larkit(["edit", ...flags, "add tags x", "//one:a", target]).status, box.read("one/BUILD")];
  };
  test("nothing is written", () => expect(run()).toEqual([status, RULE]));
  test("-k writes the rest", () => expect(run("-k")).toEqual([status, TAGGED]));
});

test.each([
  ["ad tags x|//one:a", "there is no command `ad`; did you mean `add`?"],
  ["delte|//one:a", "did you mean `delete`?"],
  ["set x:exp 1|//one:a", "there is no attribute type `exp`; did you mean `expr`?"],
  ["add tags|//one:a", "too few arguments; write `add ATTR[:TYPE] VALUE...`"],
  ["substitute srcs ( x|//one:a", "is not an RE2 pattern"],
  ["fix sortGlobs|//one:a", "did you mean `sortGlob`?"],
  ["delete", "no target is given"],
])("the line `%s` stops even -k before any file is touched", (line, message) => {
  const box = workspace({ commands: `# Tags.\r\nadd tags x|//one:a\r\n${line}\r\n` });
  const { status, stderr } = box.larkit(["edit", "-k", "-f", "commands"]);
  expect([status, box.read("one/BUILD")]).toEqual([2, RULE]);
  expect(stderr).toContain("commands:3: ");
  expect(stderr).toContain(message);
});

test("a mistyped target has its line and a suggestion", () => {
  const { stderr } = workspace().larkit(["edit", "-f", "-"], { input: "\ndelete|//onr:a\n" });
  expect(stderr).toContain("<stdin>:2: //onr:a: file not found: onr does not exist; did you mean `one`?");
});

test("threads give the same result", () => {
  const box = workspace(
    Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`p${index}/BUILD`, RULE])),
  );
  const [one, two] = ["1", "2"].map((threads) =>
    box.larkit(["edit", "-P", threads, "--stdout", "add tags x", "//..."]),
  );
  expect([one.stdout, two.stdout]).toEqual([TAGGED.repeat(52), TAGGED.repeat(52)]);
});

test.each(["", "-k"])("a full disk changes no file, with the flags `%s`", (flags) => {
  const box = workspace({ "two/sub/BUILD.bazel": RULE + "# xxxxxxxx\n".repeat(3000) });
  const { status, stderr } = box.shell(
    `trap '' XFSZ; ulimit -f 8; larkit edit ${flags} 'add tags x' '//...:*'`,
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("nothing was written")]);
  expect([box.read("one/BUILD"), readdirSync(box.path("one"))]).toEqual([RULE, ["BUILD"]]);
});

// The preloaded script sends the signal from within the first call of that function.
describe.each(["SIGINT", "SIGTERM"])("%s", (signal) => {
  test.each([
    ["fchmodSync", RULE, "nothing was written"],
    ["rename", TAGGED, "the edit is complete, in 2 files"],
  ])("during %s leaves all files alike", (name, text, message) => {
    const box = workspace({
      "hook.js": `const fs = require("fs"), real = fs.${name};
        fs.${name} = (...args) => {
          process.kill(process.pid, "${signal}");
          return real(...args);
        };`,
    });
    const env = { NODE_OPTIONS: `--require ${box.path("hook.js")}` };
    const { status, stderr } = box.larkit(["edit", "add tags x", "//..."], { env });
    expect([status, stderr]).toEqual([null, expect.stringContaining(message)]);
    expect([box.read("one/BUILD"), box.read("two/sub/BUILD.bazel")]).toEqual([text, text]);
    expect(readdirSync(box.path("one"))).toEqual(["BUILD"]);
  });
});

test("if a rename fails, the other files are put back", () => {
  const box = workspace({
    "hook.js": `const fs = require("fs"), real = fs.rename;
      fs.rename = (from, to, done) => real(from, to.endsWith(".bazel") ? to + "/x" : to, done);`,
  });
  const env = { NODE_OPTIONS: `--require ${box.path("hook.js")}` };
  const { status, stderr } = box.larkit(["edit", "add tags x", "//..."], { env });
  expect([status, stderr]).toEqual([2, expect.stringContaining("every file was put back")]);
  expect([box.read("one/BUILD"), readdirSync(box.path("two/sub"))]).toEqual([RULE, ["BUILD.bazel"]]);
});

test("two packages that share a file through a link get one edit, or none", () => {
  const box = workspace();
  symlinkSync("../one/BUILD", box.path("two/BUILD"));
  const input = "add tags x|//one:a\nadd tags y|//two:a\n";
  expect(box.larkit(["edit", "-f", "-"], { input }).stderr).toContain("it is the same file as one/BUILD");
  expect(box.larkit(["edit", "add tags x", "//..."]).status).toBe(0);
  expect(box.read("one/BUILD")).toBe(TAGGED);
});

test("files of several workspaces, and of none, are edited together", () => {
  const box = new Sandbox({
    "a/MODULE.bazel": "",
    "a/BUILD": RULE,
    "b/WORKSPACE": "",
    "b/BUILD": RULE,
    "c/BUILD": RULE,
  });
  expect(box.larkit(["edit", "add tags x", ":a", "../b:a", "../c:a"], { cwd: "a" }).status).toBe(0);
  expect(["a", "b", "c"].map((folder) => box.read(`${folder}/BUILD`))).toEqual([TAGGED, TAGGED, TAGGED]);
});
