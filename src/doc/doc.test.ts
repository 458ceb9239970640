import { parseCases } from "../../scripts/testing/cases";
import { readFixture } from "../../scripts/testing/fixtures";
import { treeOfTexts } from "../files/overlay";
import { readDocstring } from "./docstring-text";
import { Documenter } from "./documenter";
import { renderMarkdown } from "./markdown";
import { cell, prose } from "./markdown-text";

const document = (files, kind = "bazel") =>
  new Documenter(treeOfTexts(files), kind).document(Object.keys(files)[0]);
const namesOf = ({ page }) => page.symbols.map(({ name }) => name);

test.each(parseCases(readFixture("doc/pages.txt")))("the page of $name", ({ files, after }) => {
  const [[path, text]] = Object.entries(files);
  for (const saved of [text, `\uFEFF${text.replaceAll("\n", "\r\n")}`])
    expect(renderMarkdown(document({ ...files, [path]: saved }).page)).toBe(after[path]);
});

test("what comes from a repository that is not on disk is named, and the rest is listed", () => {
  const result = document({
    "defs.bzl": `load("@far//:defs.bzl", "ATTRS", "LEVEL", "make")
load("@bazel_skylib//lib:paths.bzl", _paths = "paths")
made = make()
join = _paths.join
def f(level = LEVEL + 1): pass
r = rule(f, attrs = ATTRS | {"own": attr.bool()})
`,
    BUILD: "",
    WORKSPACE: "",
  });
  expect(result).toMatchObject({ unseen: ["@bazel_skylib", "@far"], unknown: ["join", "made"] });
  expect(result.page.symbols).toMatchObject([
    { name: "r", incomplete: true, parameters: [{ name: "name" }, { name: "own" }] },
    { name: "f", parameters: [{ default: "LEVEL + 1" }] },
  ]);
});

test("a result's type shows, from an annotation or from a comment", () => {
  const { page } = document({
    "defs.bzl": `def f() -> list[str]:
    """Does.

    Returns:
      Names.
    """

def g(a):
    # type: (int) -> str
    pass
`,
  });
  expect(page.symbols.map(({ returnType }) => returnType)).toEqual(["list[str]", "str"]);
  expect(renderMarkdown(page)).toContain("**RETURNS**\n\n`list[str]`\n\nNames.\n");
});

test.each(['"cpp", "zipper"', '"cpp", name = "zipper"', 'name = "zipper", fragment = "cpp"'])(
  "the default configuration_field(%s) shows as the call",
  (args) => {
    const text = `r = rule(lambda ctx: [], attrs = {"tool": attr.label(default = configuration_field(${args}))})`;
    const [{ parameters }] = document({ "defs.bzl": text }).page.symbols;
    expect(parameters.at(-1).default).toBe('configuration_field("cpp", "zipper")');
  },
);

test("a file that fails after a guess still has its functions", () => {
  const text = 'load("@far//:defs.bzl", "OLD")\nfail("old") if OLD else None\ndef f(): pass\n';
  const result = document({ "defs.bzl": text, BUILD: "", WORKSPACE: "" });
  expect([result.isEvaluated, namesOf(result)]).toEqual([false, ["f"]]);
});

test.each([
  ["no package", {}],
  ["an ignored folder", { BUILD: "", "a/BUILD": "", ".bazelignore": "a\n" }],
])("a file in %s loads its neighbours", (_, more) => {
  const files = { "a/defs.bzl": 'load(":b.bzl", _g = "g")\ng = _g\n', "a/b.bzl": "def g(): pass\n" };
  expect(namesOf(document({ ...files, ...more, WORKSPACE: "" }))).toEqual(["g"]);
});

test("a missing file is an error only where there is a workspace to look in", () => {
  const files = { "defs.bzl": 'load("//a:b.bzl", "g")\ndef f(): pass\n' };
  expect(document(files, "folder")).toMatchObject({ page: { label: ":defs.bzl" }, unseen: ["//a:b.bzl"] });
  expect(document({ ...files, WORKSPACE: "" }).error).toMatchObject({ rule: "load-error", line: 1 });
});

test("a Buck file is only parsed", () => {
  expect(namesOf(document({ "defs.bzl": "R = record()\ndef f(r: R): pass\n" }, "buck"))).toEqual(["f"]);
});

test.each([
  ["Does.\n\n  Args:\n  a: one.\n  Returns: two.\n", "Does.", "one.", "two."],
  ["Args:\n    a: one.\n  ", "", "one.", ""],
  [
    "Does.\n\n  Args:\n\n    a (dict[str, (int)]): one:\n      b: no entry.\n",
    "Does.",
    "one:\nb: no entry.",
    "",
  ],
  ["Returns: a summary.", "Returns: a summary.", undefined, ""],
  ["Does.\n```\nArgs:\n  a: code.\n```", "Does.\n```\nArgs:\n  a: code.\n```", undefined, ""],
])("the sections of %j", (text, ...expected) => {
  const { description, parameters, returns } = readDocstring(text);
  expect([description, parameters.get("a")?.doc, returns]).toEqual(expected);
});

test.each([
  ['<code class="x">a</code> <code>', "<code>a</code> &lt;code&gt;"],
  ['<a href="https://a.example" onclick="x">a</a>', '<a href="https://a.example">a</a>'],
  ['<a href="javascript:x">a</a>', "<a>a</a>"],
  ["</b> a < b <https://a.example>", "&lt;/b&gt; a &lt; b <https://a.example>"],
])("the HTML of %s", (text, expected) => {
  expect([prose(text), cell(text)]).toEqual([expected, expected]);
});

test("the tags of a table stay tags only outside a cell", () => {
  expect([prose("<td>a</td>"), cell("<td>a</td>")]).toEqual(["<td>a</td>", "&lt;td&gt;a&lt;/td&gt;"]);
});

test.each([
  "[a](javascript:x)",
  "![a]( JaVaScRiPt:x)",
  "[a](data:text/html,x)",
  "[a](vbscript:x)",
  "[a](file:///x)",
  "[a](&#106;avascript:x)",
  "[a](javascript&colon;x)",
  "[a](javascript\\:x)",
  "[a](\u0001javascript:x)",
  "[a](<javascript:x>)",
  "[a]\n\n[a]: javascript:x",
  "> [a]:\n> javascript:x",
  "<b [a](javascript:x)>",
  "- `a\n- [a](javascript:x) `",
  "<javascript:x>",
  '<a href="javascript:x">a</a>',
  "<p>`<img src=x onerror=x>`",
  "<p>\\<script>",
  "<p><https://a/onclick=x>",
  "<p>\n```\n<script>\n```",
  "-\ta\n\n    <script>",
  "```\r```\r<script>",
])("%j can run nothing", (text) => {
  for (const written of [prose(text), cell(text)])
    expect(written).not.toMatch(/\][(:]|<(?!\/?(p|a|br|pre|code)>)/);
});

test.each([
  "[a](https://a.example/b?c=d&e)",
  "![a](img/b.png)",
  "[a](#b:c)",
  "[a](mailto:a@b.example)",
  "[a]: ../b.md\nNote: c",
  "<https://a.example/?b=c>",
  "`a[1](b)` and `<name>`",
  '```xml\n<a href="b">\n```',
])("%j stays as it is", (text) => {
  expect(prose(text)).toBe(text);
});
