import { offsetOf } from "../../scripts/testing/editor-client";
import { marked, SHOP, shopWith } from "../../scripts/testing/editor-shop";

const { client } = shopWith();
beforeAll(() => client.start());
afterEach(() => client.texts.forEach((_, path) => client.type(path, SHOP[path])));
afterAll(async () => {
  expect(client.notifications).toEqual([]);
  expect(await client.stop()).toBe(0);
});

const pathOf = (uri) => uri.slice(client.uri("app").length - "app".length);
function shown({ uri, range }) {
  const text = client.texts.get(pathOf(uri)) ?? SHOP[pathOf(uri)];
  return `${pathOf(uri)}:${range.start.line + 1} ${text.slice(offsetOf(text, range.start), offsetOf(text, range.end))}`;
}

const LOAD = 'load("//rules:defs.bzl", "LIMITS", "PageInfo", "page", "site")\n';
const DEFS = "rules/defs.bzl";
const inImplementation = (line) => SHOP[DEFS].replace("    return [Page", `    ${line}\n    return [Page`);

test.each([
  ["packages", "app/BUILD", 'filegroup(srcs = ["//|', ["//app", "//lib", "//rules"], []],
  [
    "targets, also a macro's",
    "app/BUILD",
    'filegroup(srcs = ["//lib:|"])',
    ["//lib:docs_index", "//lib:a.md"],
    [],
  ],
  [
    "the own package, half typed",
    "app/BUILD",
    `${SHOP["app/BUILD"]}\nalias(\n    name = "x",\n    actual = ":|`,
    [":part", ":part.txt"],
    [],
  ],
  ["files", "lib/BUILD", 'filegroup(name = "x", srcs = ["img/|"])', ["img/c.png"], []],
  ["a label in a command", "app/BUILD", 'genrule(cmd = "cat $(location //lib:|', ["//lib:docs"], []],
  ["repositories", "app/BUILD", 'filegroup(srcs = ["@|"])', ["@rules_go"], []],
  ["loaded files", "app/BUILD", 'load("//rules:|', ["//rules:defs.bzl"], ["//rules:fast"]],
  [
    "loaded symbols",
    "app/BUILD",
    'load("//rules:defs.bzl", "page", "|',
    ["site", "LIMITS"],
    ["page", "_page_impl"],
  ],
  ["symbols of a model", "app/BUILD", 'load("@rules_go//go:def.bzl", "|")', ["go_library"], []],
  ["rules", "app/BUILD", `${LOAD}fi|`, ["filegroup", "site"], ["rule"]],
  [
    "attributes",
    "app/BUILD",
    `${LOAD}page(\n    name = "a",\n    |\n    tags = [],\n`,
    ["style", "srcs"],
    ["name", "tags", "glob"],
  ],
  [
    "attributes after a missing comma",
    "app/BUILD",
    'filegroup(\n    name = "a"\n    sr|\n)\n',
    ["srcs"],
    ["name"],
  ],
  ["what a macro passes on", "app/BUILD", `${LOAD}site(name = "a", s|)`, ["depth", "style"], []],
  [
    "attributes of a model",
    "app/BUILD",
    'load("@rules_go//go:def.bzl", "go_library")\ngo_library(|',
    ["importpath"],
    [],
  ],
  ["allowed values", "app/BUILD", `${LOAD}site(name = "a", style = "|")`, ["plain", "fancy"], ["//lib"]],
  ["conditions", "app/BUILD", 'filegroup(srcs = select({"//rules:|', ["//rules:fast"], ["//rules:defs.bzl"]],
  ["visibility", "app/BUILD", 'filegroup(visibility = ["//lib:|', ["//lib:__pkg__"], ["//lib:docs"]],
  ["fields of a struct", "app/BUILD", `${LOAD}x = LIMITS.|`, ["depth", "width"], []],
  [
    "fields of a provider",
    DEFS,
    inImplementation("x = ctx.attr.srcs[0][PageInfo].|"),
    ["title", "words"],
    [],
  ],
  ["ctx.attr", DEFS, inImplementation("x = ctx.attr.|"), ["style", "srcs", "tags"], []],
  ["ctx.actions", DEFS, inImplementation("ctx.actions.|"), ["declare_file", "run"], []],
  ["ctx.files", DEFS, inImplementation("x = ctx.files.|"), ["srcs"], ["style"]],
  ["ctx.attr in a file that does not run", DEFS, inImplementation("missing(ctx.attr.|"), ["style"], []],
  ["locals", DEFS, inImplementation("count = 1\n    if c|"), ["count", "ctx"], ["depth"]],
  ["directives", "MODULE.bazel", "bazel_dep(|", ["version", "dev_dependency"], []],
  ["an extension's tags", "MODULE.bazel", `${SHOP["MODULE.bazel"]}tools.|`, ["fetch"], []],
  ["a tag's attributes", "MODULE.bazel", `${SHOP["MODULE.bazel"]}tools.fetch(|`, ["mirror"], []],
  ["nothing in a comment", "app/BUILD", "# fi|", [], ["filegroup"]],
])("completes %s", async (_, path, text, wanted, unwanted) => {
  const labels = (await client.askAt("completion", path, text)).items.map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(wanted));
  expect(labels.filter((each) => unwanted.includes(each))).toEqual([]);
});

test("positions count UTF-16 units, with CRLF too", async () => {
  const text = '# 😀\r\nfilegroup(name = "😀😀", srcs = ["//lib:n|ope"])\r\n';
  const [{ range }] = await client.checked("app/BUILD", text.replace("|", ""));
  expect(shown({ uri: client.uri("app/BUILD"), range })).toBe('app/BUILD:2 "//lib:nope"');
  const { items } = await client.askAt("completion", "app/BUILD", text);
  expect(shown({ uri: client.uri("app/BUILD"), range: items[0].textEdit.range })).toBe("app/BUILD:2 //lib:n");
});

test.each([
  ["app/BUILD", '"//lib:do|cs_index"', "lib/BUILD:4 docs"],
  ["app/BUILD", '"pa|rt",', "app/BUILD:11 part"],
  ["app/BUILD", "locations //lib:do|cs", "lib/BUILD:4 docs"],
  ["lib/BUILD", '"//rules:de|fs.bzl"', "rules/defs.bzl:1 "],
  ["lib/BUILD", "si|te(", "rules/defs.bzl:19 site"],
  ["lib/BUILD", "dep|th", "rules/defs.bzl:19 depth"],
  [DEFS, "LIMITS.wid|th", "rules/defs.bzl:5 width"],
  ["MODULE.bazel", '"to|ols")', "rules/extensions.bzl:6 tools"],
])("finds the definition in %s of %s", async (path, part, wanted) => {
  expect(shown(await client.askAt("definition", path, marked(path, part)))).toBe(wanted);
});

test.each([
  [
    "lib/BUILD",
    '"do|cs"',
    ["app/BUILD:12 //lib:docs", "app/BUILD:14 //lib:docs", "app/BUILD:5 //lib:docs", "run.sh:1 //lib:docs"],
  ],
  ["app/BUILD", 'name = "pa|rt"', ["app/BUILD:4 part"]],
  [DEFS, "def si|te", ["lib/BUILD:1 site", "lib/BUILD:3 site"]],
  [DEFS, "dep|th = 1", ["lib/BUILD:9 depth", "rules/defs.bzl:28 depth"]],
  ["rules/extensions.bzl", "to|ols = ", ["MODULE.bazel:5 tools"]],
])("finds the references in %s to %s", async (path, part, wanted) => {
  const found = await client.askAt("references", path, marked(path, part), {
    context: { includeDeclaration: false },
  });
  expect(found.map(shown).sort()).toEqual(wanted);
});

test.each([
  ["app/BUILD", '"//lib:do|cs",', ["page rule //lib:docs", 'visibility = ["//app:__pkg__"']],
  [
    "lib/BUILD",
    "si|te(",
    ["It declares 2 targets", ":docs_index", "def site(name, depth = 1, **kwargs)", "Declares a page"],
  ],
  ["lib/BUILD", "gl|ob", ["It matches 1 file.", "a.md"]],
  ["lib/BUILD", "dep|th", ["How deep the index goes."]],
  [DEFS, "    pa|ge(", ["Renders one page.", 'style: string = "plain"']],
  [DEFS, "ctx.attr.sty|le", ["How it looks.", 'one of ["plain", "fancy"]']],
  [DEFS, "LIM|ITS.width", ["LIMITS: struct = struct(depth = 3"]],
])("hovers in %s on %s", async (path, part, wanted) => {
  const { contents } = await client.askAt("hover", path, marked(path, part));
  for (const text of wanted) expect(contents.value).toContain(text);
});

test("hover and symbols work in a file that does not parse", async () => {
  const text = `${LOAD}\nsi|te(\n    name = "a",\n    srcs = ["x\n\ndef broken(:\n\nfilegroup(name = "b")\n`;
  expect((await client.askAt("hover", "app/BUILD", text)).contents.value).toContain("Declares a page");
  const names = (await client.ask("documentSymbol", "app/BUILD")).map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["a", "b"]));
});

test.each([
  ['site("a", |', "depth = 1"],
  ['site(name = "a", style = |', 'style: string = "plain"'],
  ["page(srcs = [|", "srcs: label_list = []"],
])("helps with the signature at %s", async (text, wanted) => {
  const { signatures, activeParameter } = await client.askAt("signatureHelp", "app/BUILD", LOAD + text);
  const [{ label, parameters }] = signatures;
  expect(label.slice(...parameters[activeParameter].label)).toBe(wanted);
});

test("lists symbols, folds and links", async () => {
  client.type("lib/BUILD");
  client.type("MODULE.bazel");
  const names = async (path) =>
    (await client.ask("documentSymbol", path)).map(({ name, detail }) => `${detail} ${name}`);
  expect(await names("lib/BUILD")).toEqual(["site docs", "filegroup secret"]);
  expect(await names("MODULE.bazel")).toContain("bazel_dep rules_go");
  expect(await client.ask("foldingRange", "lib/BUILD")).toEqual([
    { startLine: 2, endLine: 9 },
    { startLine: 4, endLine: 6 },
  ]);
  const links = await client.ask("documentLink", "lib/BUILD");
  expect(links.map(({ target }) => pathOf(target))).toEqual([DEFS, "lib/b.md", "app/BUILD"]);
  const found = async (query) =>
    (await client.connection.sendRequest("workspace/symbol", { query })).map(({ name }) => name);
  expect(await found("INDEX")).toEqual(["//lib:docs_index"]);
  expect(await found("pagei")).toEqual(["PageInfo"]);
});
