/** Holds lint and `verify` to one verdict on static errors. The verdicts are those of Bazel 7 and 9. */
import { lintInMemory } from "../../scripts/testing/lint-in-memory";
import { treeOfTexts } from "../files/overlay";
import { verify } from "../verify/verify";
import { LoadedWorkspace } from "../workspace/workspace";

const ERROR_RULES = [
  "forbidden-syntax",
  "build-args-kwargs",
  "duplicate-keyword",
  "private-symbol",
  "bad-escape",
  "undefined-name",
];
/** These are buildifier's warnings. They have their own words, and also find what Bazel accepts. */
const WARNING_RULES = ["redefined-variable", "load"];

const LOAD = 'load(":a.bzl", "a")';

const ANYWHERE = [
  "x = 0755",
  "x = 00",
  "x = 09",
  "x = 1L",
  "x = 0b11",
  "x = 1e999",
  'x = b"a"',
  'x = f"a"',
  'x = "\\d"',
  'x = "\\x41"',
  'x = "\\u0041"',
  "x = ...",
  "x = {1, 2}",
  "x = 1 < 2 < 3",
  "x = dict(a = 1, a = 2)",
  "x = dict(a = 1, [])",
  "x = missing",
  "len([]) = 1",
  "x = [1 for 1 in []]",
  "return",
  "break",
  "if True:\n  pass",
  "for x in []:\n  pass",
  "while True:\n  pass",
];
const IN_LOADS = ['load(":a.bzl", "_a")'];
const IN_DECLARATIONS = [
  "def f():\n  pass",
  "x = lambda: 1",
  "x = max(*[1, 2])",
  "y = {}\nx = dict(**y)",
  "x: int = 1",
];
const IN_LIBRARIES = [
  `x = 1\n${LOAD}`,
  `pass\n${LOAD}`,
  `${LOAD}\na = 2`,
  "x = []\nx += [1]",
  "x, y = 1, 2\nx, z = 3, 4",
  "def f():\n  pass\ndef f():\n  pass",
  `def f():\n  ${LOAD}`,
  "def f():\n  ...",
  "def f(a, /, b):\n  pass",
  "def f(a, *):\n  pass",
  "def f(a, *, **b):\n  pass",
  "def f(a, a):\n  pass",
  "def f(a = 1, b):\n  pass",
  "def f(a, b):\n  a, b += 1",
  "def f(a):\n  a[1:2] = 1",
  "x = dict(*[], a = 1)",
  "x = max(*[1], 2)",
];

const inFile = (path, texts) => texts.map((text) => [path, text]);

const REJECTED = [
  ...inFile("BUILD", [...ANYWHERE, ...IN_LOADS, ...IN_DECLARATIONS, 'x = dict(**{"a": 1})']),
  ...inFile("defs.bzl", [...ANYWHERE, ...IN_LOADS, ...IN_LIBRARIES]),
  ...inFile("MODULE.bazel", [...ANYWHERE, ...IN_DECLARATIONS, LOAD]),
  ...inFile("REPO.bazel", [...IN_DECLARATIONS, LOAD, 'x = dict(**{"a": 1})']),
];
const REJECTED_WITH_A_WARNING = [
  ...inFile("BUILD", ['load(":a.bzl", "a", "a")\nx = a']),
  ...inFile("defs.bzl", ["x = 1\nx = 2", `${LOAD}\n${LOAD}\nx = a`]),
  ...inFile("MODULE.bazel", ["x = 1\nx = 2"]),
];
const ACCEPTED = [
  ...inFile("BUILD", [
    `x = 1\n${LOAD}`,
    `${LOAD}\n${LOAD}\na = 2`,
    "x = []\nx += [1]",
    "x = [01.5, 0O7, 0XF]",
    'x = ["\\a\\b\\f\\v\\0", r"\\d", "a\\\r\nb"]',
  ]),
  ...inFile("defs.bzl", [
    `"a"\n"b"\n${LOAD}`,
    "def f(a, *, b = 1, **c):\n  def g():\n    pass\n  () = a\n  return lambda: dict(a, b = 1, *a, **c)",
    "def f(a: tuple[int, ...]):\n  pass",
  ]),
  ...inFile("MODULE.bazel", ['x = dict(**{"a": 1})', 'x = dict(**({"a": 1}))', "x = [a for a in [1]]"]),
];

function filesWith(path, text) {
  const others = {
    "MODULE.bazel": "",
    BUILD: 'load(":defs.bzl", "used")',
    "defs.bzl": "used = 1",
    "a.bzl": "a = 1",
  };
  const own = { [path]: path === "defs.bzl" ? `${text}\nused = 1\n` : `${text}\n` };
  // The file to lint comes first.
  return { ...own, ...others, ...own };
}

function linted(path, text, select) {
  return lintInMemory(filesWith(path, text), { select }).diagnostics;
}

function verified(path, text) {
  const workspace = new LoadedWorkspace(treeOfTexts(filesWith(path, text)), { command: "build", flags: [] });
  return verify(workspace, ["//..."], { allBranches: false }).diagnostics;
}

function describeError({ path, line, column, message }) {
  return `${path}:${line}:${column}: ${message.replace(/^name |; .*/g, "")}`;
}

test.each(REJECTED)("both reject %s with %j, at one place and in the same words", (path, text) => {
  const [error] = verified(path, text);
  expect(error).toBeDefined();
  expect(linted(path, text, ERROR_RULES).map(describeError)).toContain(describeError(error));
});

test.each(REJECTED_WITH_A_WARNING)("lint warns once of %s with %j, which verify rejects", (path, text) => {
  const lines = verified(path, text).map(({ line }) => line);
  expect(lines).toHaveLength(1);
  expect(linted(path, text, [...ERROR_RULES, ...WARNING_RULES]).map(({ line }) => line)).toEqual(lines);
});

test.each(ACCEPTED)("both accept %s with %j", (path, text) => {
  expect(verified(path, text)).toEqual([]);
  expect(linted(path, text, ERROR_RULES)).toEqual([]);
});
