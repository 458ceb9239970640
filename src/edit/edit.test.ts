/**
 * A case of `fixtures/edit/` has commands and targets on its first line, quoted as for a shell, and `--name`
 * for an option of the library. `--- error` holds a part of the message that it must fail with.
 */
import { parseCases } from "../../scripts/testing/cases";
import { fixtureNames, readFixture } from "../../scripts/testing/fixtures";
import { edit, EditError, parse } from "..";
import { EDIT_COMMANDS } from "./commands";

const cases = fixtureNames("edit").flatMap((path) => parseCases(readFixture(path)));

describe.each(cases)("$name", ({ rest, files, after }) => {
  const words = rest.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'(.*)'$/, "$1"));
  const [[path, text]] = Object.entries(files);
  const switches = words.filter((word) => word.startsWith("--"));
  const options = { path, ...Object.fromEntries(switches.map((word) => [word.slice(2), true])) };
  const run = (input) => edit(input, [words.filter((word) => !switches.includes(word))], options).text;
  const expected = after[path] ?? text;

  if (files.error) {
    test("fails", () => expect(() => run(text)).toThrow(files.error.trim()));
    return;
  }
  test("gives the expected text", () => expect(run(text)).toBe(expected));
  test("keeps CRLF and a byte-order mark", () => {
    const windows = (plain) => `\uFEFF${plain.replaceAll("\n", "\r\n")}`;
    expect(run(windows(text))).toBe(windows(expected));
  });
});

test.each(['a"b', "a\\", "a\nb", 'x"] + evil(["', "'''", '"""\n', "\r", "# x", "a'\")"])(
  "%j stays one string",
  (value) => {
    const word = value.replace(/[ \n]/g, "\\$&");
    const before = `lib(name = "a", cmd = """x""", doc = r'x', srcs = ["x"])\n`;
    const commands = ["cmd", "doc"].map((name) => `set ${name} ${word}`);
    const { text } = edit(before, [[...commands, `replace srcs x ${word}`, `add tags ${word}`, ":a"]]);
    const values = parse(text)
      .root.body[0].args.slice(1)
      .map((arg) => (arg.value.items?.[0] ?? arg.value).value);
    expect(values).toEqual([value, value, value, value]);
  },
);

test.each([
  "set a=1,b 2",
  "set kind f()",
  "new f() x",
  "rename a b=1",
  "new_load :a.bzl a=b=c",
  "set a:expr 1)+(2",
  "set a:expr 1 # x",
])("`%s` is refused, since it would write other code", (command) =>
  expect(() => edit('f(name = "x", a = 1)\n', [[command, ":x"]])).toThrow(EditError),
);

test("a line break in a comment starts another comment", () => {
  expect(edit('f(name = "x")\n', [["comment a\\\nb()\rc", ":x"]]).text).toBe(
    '# a\n# b()\n# c\nf(name = "x")\n',
  );
});

test("printing gives values, and changes nothing", () => {
  const text = 'f(name = "x", n = 1, on = True, env = {"A": ["b"]}, srcs = glob(["*"]))\n';
  expect(edit(text, "print n on env srcs gone|:x", { path: "pkg/BUILD" })).toMatchObject({
    text,
    changed: false,
    records: [
      {
        label: "//pkg:x",
        values: { n: 1, on: true, env: { A: ["b"] }, srcs: { expression: 'glob(["*"])' }, gone: null },
      },
    ],
  });
});

test("with keepGoing, the other commands apply", () => {
  const { text, errors } = edit('f(name = "x")\n', ["delete|:y", "set kind g|:x"], { keepGoing: true });
  expect([text, errors.length]).toEqual(['g(name = "x")\n', 1]);
});

test("the manual describes every command", () => {
  const manual = readFixture("../docs/editing.md");
  expect(
    [...EDIT_COMMANDS.values()].filter(
      ({ name, usage }) => !manual.includes(`${name} ${usage}`.trim().replaceAll("|", "\\|")),
    ),
  ).toEqual([]);
});

test.each([
  [["set x SOME_NAME", ":a"], "`SOME_NAME` is not defined or loaded"],
  [["set x LATE", ":a"], "`LATE` is used above its definition"],
  [["set x g(1)", ":a"], "so the value is written as a string"],
  [["set x true", ":a"], "did you mean `True`?"],
  [["new go_library b"], "`go_library` is not defined or loaded"],
  [["remove_load :d.bzl"], "`lib` is not defined or loaded"],
  [["rename V W", ":__vars__"], "`V` is not defined or loaded"],
  [["new_load :e.bzl lib"], "`lib` is also loaded from `:d.bzl`"],
])("%j warns", (line, warning) => {
  const text = 'load(":d.bzl", "lib")\nV = 1\nlib(name = "a", v = V)\nLATE = 2\n';
  expect(edit(text, [line]).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ["new_load :d.bzl _p", 'load(":d.bzl", "_p")', "is private"],
  ["add p x", '(":x",) + ["x"]', "is not a list"],
  ["replace deps :x :y", '[":y"] + select', "has `:y` twice"],
  ["set srcs glob([*.c, *.h])", '"glob([*.c,"', "is no expression"],
  ['set_select srcs :c glob(["x"])', '["glob(', "is written as a string"],
])("as buildozer, `%s` keeps its bytes and warns", (command, written, warning) => {
  const before = 'lib(name = "a", p = (":x",), deps = [":x"] + select({":c": [":y"]}))\n';
  const { text, warnings } = edit(before, [[command, ":a"]], { asBuildozer: true });
  expect(text).toContain(written);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test("a name that the same run defines is code, with no warning", () => {
  expect(edit('lib(name="a")\n', ["set x later|:a", "set later 1|:__vars__"])).toMatchObject({
    text: 'later = 1\n\nlib(name="a", x = later)\n',
    warnings: [],
  });
});

describe("a run of lines for one list", () => {
  const text = 'V = [":v"]\n\nlib(\n    name = "a",\n    deps = [":m"] + V,\n)\n';

  test("gives what the lines give one at a time", () => {
    const lines = ["add deps :z", "add deps :b :z", "add deps //c", "remove deps m", "remove deps :b"].map(
      (command) => `${command}|:a`,
    );
    expect(edit(text, lines).text).toBe(lines.reduce((now, line) => edit(now, line).text, text));
  });

  test("blames only the line that fails", () => {
    const result = edit(text, ["remove deps :v|:a", "remove deps :m|:a"], { keepGoing: true });
    expect(result.errors).toEqual([expect.stringContaining("`remove deps :v` on")]);
    expect(result.text).toContain("deps = V,");
  });
});

describe("a name that two rules have", () => {
  const text = 'f(name = "a")\nf(name = "b")\nf(id = "b")\n';
  const warningsOf = (lines, path = "BUILD") => edit(text, lines, { path }).warnings;

  test.each([
    "set name b|:a",
    "replace name a b|:a",
    "substitute name a b|:a",
    "copy name b|:a",
    "rename id name|:%3",
    "set_if_absent name b|:%3",
  ])("gets a warning after `%s`", (line) =>
    expect(warningsOf([line])).toEqual([expect.stringContaining("there already is a rule `b`")]),
  );

  test.each([
    "set name c|:a",
    "set name a|:a",
    "set name b|:%1\nset name a|:%2",
    "set name b|:%1\ndelete|:%2",
  ])("is not left by %j", (script) => expect(warningsOf([script])).toEqual([]));

  test("is no fault in a module file", () =>
    expect(warningsOf(["set name b|:a"], "MODULE.bazel")).toEqual([]));
});
