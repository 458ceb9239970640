import { existsSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";

const RULE = "r(b=['y','x'],a=1)\n";
const rc = (settings) => ({ ".starlarkrc.json": JSON.stringify(settings) });

test.each([
  [".starlarkrc.json", '\uFEFF{\r\n"lineEndings": "crlf"}'],
  [".starlarkrc.yaml", "# Windows\nlineEndings: crlf\n"],
  ["package.json", '{"name": "x", "starlark": {"lineEndings": "crlf"}}'],
])("settings are read from %s", (name, text) => {
  const box = new Sandbox({ [name]: text, "sub/package.json": "{broken", "sub/a.bzl": "x=1\n" });
  expect(box.larkit(["fmt"], { cwd: "sub" }).status).toBe(0);
  expect(box.read("sub/a.bzl")).toBe("x = 1\r\n");
});

test("the nearest file applies, up to the repository's root, unless --config names one", () => {
  const files = {
    ...rc({ lineEndings: "crlf" }),
    "near/.starlarkrc.json": "{}",
    "repo/.git/HEAD": "",
    "near/a.bzl": "x = 1\n",
    "repo/a.bzl": "x = 1\n",
    "a.bzl": "x = 1\n",
  };
  const box = new Sandbox(files);
  expect(box.larkit(["fmt", "--check"]).stdout).toBe("a.bzl\n");
  expect(box.larkit(["fmt", "--check", "--config", ".starlarkrc.json"]).stdout).toBe(
    "a.bzl\nnear/a.bzl\nrepo/a.bzl\n",
  );
});

test("file kinds, tables and overrides apply by glob", () => {
  const box = new Sandbox({
    ...rc({
      fileKinds: { TARGETS: "build" },
      addTables: "tools/tables.json",
      overrides: [{ files: ["legacy/**"], addTables: { NamePriority: { b: -1 } }, lineEndings: "crlf" }],
    }),
    "tools/tables.json": '{"IsSortableListArg": {"b": true}}',
    "app/TARGETS": RULE,
    "legacy/BUILD": RULE,
  });
  box.larkit(["fmt"]);
  expect(box.read("app/TARGETS").replaceAll(" ", "")).toBe('r(\na=1,\nb=[\n"x",\n"y",\n],\n)\n');
  expect(box.read("legacy/BUILD").replaceAll(" ", "")).toBe(
    'r(\r\nb=[\r\n"x",\r\n"y",\r\n],\r\na=1,\r\n)\r\n',
  );
});

test("labels are made relative to the package, wherever larkit runs", () => {
  const box = new Sandbox({
    ...rc({ addTables: { ShortenAbsoluteLabelsToRelative: true } }),
    "MODULE.bazel": "",
    "a/b/BUILD": 'r(src = "//a/b:c")\n',
  });
  box.larkit(["fmt"], { cwd: "a/b" });
  expect(box.read("a/b/BUILD")).toBe('r(src = ":c")\n');
});

test.each([
  ['{"excludes": []}', ".starlarkrc.json: unknown key `excludes`; did you mean `exclude`?"],
  ['{"constructor": 1}', "unknown key `constructor`; the keys here are"],
  ['{"exclude": "a"}', '`exclude` must be a list, not "a"'],
  ['{"lineEndings": "CRLF"}', "did you mean `crlf`?"],
  [
    '{"overrides": [{"files": "a", "tables": {"NamePriority": {"a": "1"}}}]}',
    "`overrides[0].tables.NamePriority.a` must be a whole number",
  ],
  ['{"overrides": [{}]}', "`overrides[0].files` is missing"],
  ['{"tables": "gone.json"}', "cannot read gone.json"],
  ["[]", "its top level must be an object, not a list"],
  ['{\n  "exclude": [],\n}', ".starlarkrc.json:3:1: not valid JSON: remove the comma"],
  ['{\n  "exclude": [ // why\n]}', ".starlarkrc.json:2:16: not valid JSON: JSON has no comments"],
  ['{"exclude": ["a\\q"]}', ".starlarkrc.json:1:17: not valid JSON: write a backslash"],
  ['{"exclude": ["a\n]}', ".starlarkrc.json:1:16: not valid JSON: this string is not closed"],
  ['{"exclude": ["a" "b"]}', ".starlarkrc.json:1:18: not valid JSON: a comma or a colon is missing"],
  ["{exclude: []}", ".starlarkrc.json:1:2: not valid JSON: strings and keys take double quotes"],
  ['{"exclude": [', ".starlarkrc.json:1:14: not valid JSON: the file ends too soon"],
  ['{"$import": "gone.json"}', "cannot read gone.json"],
  ['{"$import": [1]}', "$import must contain a string or a list of strings"],
  ['{"$import": ".starlarkrc.json"}', "Self-import"],
  ["\uDCFF\uDCFE{\0}\0", "UTF-16"],
])("%j is refused, and no file is touched", (settings, message) => {
  const box = new Sandbox({ ".starlarkrc.json": settings, BUILD: RULE });
  expect(box.larkit(["fmt"])).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(box.read("BUILD")).toBe(RULE);
});

test.each([
  [
    ".starlarkrc.yaml",
    "# a\u00A0b\nrules:\n  print:\u00A0error\n  load: off\n",
    ":3:9: not valid YAML: unexpected no-break",
  ],
  [
    ".starlarkrc.yaml",
    "rules:\n<<<<<<< HEAD\n  print: error\n=======\n",
    ":2:1: not valid YAML: this is a merge-conflict",
  ],
  [
    "package.json",
    `\uDCFF\uDCFE${Array.from('{"starlark": {}}').join("\0")}\0`,
    "package.json: the file is UTF-16",
  ],
])("the cause is named in a %s of %j", (name, text, message) => {
  expect(new Sandbox({ [name]: text, BUILD: RULE }).larkit(["fmt"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("imports are merged in order, and their paths start at the file that was found", () => {
  const box = new Sandbox({
    ...rc({ $import: ["tools/first.json", "tools/second.yaml"], exclude: ["/own.bzl"] }),
    "tools/first.json": '{"$import": "inner.json", "lineEndings": "lf"}',
    "tools/inner.json": '{"exclude": ["/skipped.bzl"], "addTables": "tables.json"}',
    "tools/second.yaml": "lineEndings: crlf\n",
    "tables.json": '{"NamePriority": {"b": -1}}',
    "own.bzl": "x=1\n",
    "skipped.bzl": "x=1\n",
    "tools/skipped.bzl": "x=1\n",
    BUILD: "r(a=1,b=2)\n",
  });
  expect(box.larkit(["fmt"])).toMatchObject({ status: 0, stdout: "BUILD\ntools/skipped.bzl\n" });
  expect(box.read("BUILD")).toBe("r(\r\n    b = 2,\r\n    a = 1,\r\n)\r\n");
});

test("no JavaScript in the workspace is run", () => {
  const script = 'require("node:fs").writeFileSync("ran", "");';
  const box = new Sandbox({
    ...rc({ $import: "more.js" }),
    "more.js": script,
    ".starlarkrc.js": script,
    ".config/config.js": script,
    BUILD: RULE,
  });
  expect(box.larkit(["fmt"]).stderr).toContain("more.js: a settings file must end in .json");
  expect(existsSync(box.path("ran"))).toBe(false);
});

test.each([["acme_test"], [["acme_test"]]])("a rule's wrapper may be given as %j", (sh_test) => {
  const box = new Sandbox({
    ...rc({ rules: { "required-wrapper": { options: { wrappers: { sh_test } } } } }),
    BUILD: 'sh_test(name = "a")\n',
  });
  expect(box.larkit(["lint"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("call `acme_test` instead"),
  });
});
