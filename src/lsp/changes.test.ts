import { withEdits } from "../../scripts/testing/editor-client";
import { marked, SHOP, shopWith } from "../../scripts/testing/editor-shop";

const { box, client } = shopWith();
beforeAll(() => client.start());
afterEach(() => {
  client.texts.forEach((_, path) => client.type(path, SHOP[path]));
  // The server never writes a file.
  for (const [path, text] of Object.entries(SHOP)) expect(box.read(path)).toBe(text);
});
afterAll(() => client.stop());

const DEFS = "rules/defs.bzl";
const after = ({ changes }, path) =>
  withEdits(client.texts.get(path) ?? SHOP[path], changes[client.uri(path)]);
const rename = (path, part, newName) => client.askAt("rename", path, marked(path, part), { newName });
const move = (from, to) =>
  client.connection.sendRequest("workspace/willRenameFiles", {
    files: [{ oldUri: client.uri(from), newUri: client.uri(to) }],
  });

async function action(path, text, title) {
  const diagnostics = await client.checked(path, text);
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  const actions = await client.ask("codeAction", path, { range, context: { diagnostics } });
  expect(actions.map((each) => each.title)).toContain(title);
  return actions.find((each) => each.title === title).edit;
}

test("renames a target with the names that its macro derives, in unsaved text too", async () => {
  client.type("app/BUILD", `# Unsaved.\n${SHOP["app/BUILD"]}`);
  const edit = await rename("lib/BUILD", '"do|cs"', "guide");
  expect(after(edit, "app/BUILD")).toBe(`# Unsaved.\n${SHOP["app/BUILD"].replaceAll("docs", "guide")}`);
  expect(after(edit, "lib/BUILD")).toBe(SHOP["lib/BUILD"].replace("docs", "guide"));
  expect(client.notifications.at(-1).params.message).toContain("run.sh:1:13 still mentions `//lib:docs`");
});

test("renames a symbol, and a parameter", async () => {
  expect(await client.askAt("prepareRename", "lib/BUILD", marked("lib/BUILD", "si|te("))).toMatchObject({
    placeholder: "site",
  });
  const symbol = await rename("lib/BUILD", "si|te(", "book");
  expect(after(symbol, DEFS)).toContain("def book(");
  expect(after(symbol, "lib/BUILD")).toBe(SHOP["lib/BUILD"].replaceAll("site", "book"));
  const parameter = await rename(DEFS, "dep|th = 1", "levels");
  expect(after(parameter, DEFS)).toContain("str(levels)");
  expect(after(parameter, "lib/BUILD")).toContain("levels = 2");
});

test.each([
  ["lib/BUILD", '"do|cs"', "secret", /secret/],
  [DEFS, "dep|th = 1", "name", /`name` already means something here/],
  ["lib/BUILD", "file|group", "x", /not a variable or a function of this workspace/],
])("a refusal says why: %s, %s", async (path, part, name, why) => {
  await expect(rename(path, part, name)).rejects.toThrow(why);
});

test("a parameter that may come through `**` is not renamed", async () => {
  const text = `${marked(DEFS, "dep|th = 1")}\ndef wrapper(**kwargs):\n    site(**kwargs)\n`;
  await expect(client.askAt("rename", DEFS, text, { newName: "levels" })).rejects.toThrow("by its old name");
});

test("nothing is renamed while a file is half typed", async () => {
  client.type("app/BUILD", "filegroup(");
  await expect(rename("lib/BUILD", '"do|cs"', "guide")).rejects.toThrow("does not parse");
});

test("moving a file or a package updates the labels", async () => {
  expect(after(await move(DEFS, "app/inner/pages.bzl"), "lib/BUILD")).toContain(
    'load("//app:inner/pages.bzl", "site")',
  );
  expect(after(await move("rules/extensions.bzl", "rules/tools.bzl"), "MODULE.bazel")).toContain(
    '"//rules:tools.bzl"',
  );
  expect(after(await move("lib", "base"), "app/BUILD")).toBe(SHOP["app/BUILD"].replaceAll("//lib", "//base"));
});

test("a moved file is followed into commands, and no package exports another's file", async () => {
  const rule = 'genrule(name = "g", srcs = ["b.md"], outs = ["o"], cmd = "cat $(location b.md) > $@")\n';
  const exported = 'exports_files(["b.md"])\n';
  client.type("lib/BUILD", exported + rule);
  expect(after(await move("lib/b.md", "lib/z.md"), "lib/BUILD")).toBe(
    (exported + rule).replaceAll("b.md", "z.md"),
  );
  expect(after(await move("lib/b.md", "app/z.md"), "lib/BUILD")).toBe(
    exported + rule.replaceAll("b.md", "//app:z.md"),
  );
  expect(client.notifications.at(-1).params.message).toContain("lib/BUILD:1 still mentions `b.md`");
});

test("a moved .bzl file keeps the meaning of its relative labels", async () => {
  const text = 'A = Label(":a")\nB = attr.label(default = ":a")\nC = [":c", ":defs.bzl"]\n';
  client.type(DEFS, text);
  expect(after(await move(DEFS, "app/moved.bzl"), DEFS)).toBe(text.replaceAll(":a", "//rules:a"));
});

test("a parameter is renamed in calls through other names, and not in a symbolic macro", async () => {
  const text = "def f(|old):\n    return old\ng = f\ns = struct(h = g)\nx = [g(old = 1), s.h(old = 2)]\n";
  const edit = await client.askAt("rename", DEFS, SHOP[DEFS] + text, { newName: "fresh" });
  expect(after(edit, DEFS)).toBe(SHOP[DEFS] + text.replace("|", "").replaceAll("old", "fresh"));
  const macro = "def _f(name, |visibility):\n    pass\nm = macro(implementation = _f)\n";
  await expect(client.askAt("rename", DEFS, SHOP[DEFS] + macro, { newName: "v" })).rejects.toThrow(
    "symbolic macro",
  );
});

test("formats, and leaves a file that does not parse", async () => {
  const text = 'bazel_dep(name="😀")\r\nx=1';
  client.type("MODULE.bazel", text);
  expect(withEdits(text, await client.ask("formatting", "MODULE.bazel"))).toBe(
    'bazel_dep(name = "😀")\r\n\r\nx = 1\r\n',
  );
  client.type("MODULE.bazel", "x=(");
  expect(await client.ask("formatting", "MODULE.bazel")).toEqual([]);
});

test("offers a fix, all fixes, and a suppression", async () => {
  const text = 'load("//rules:defs.bzl", "page", "site")\n\nfilegroup(name = "a")\n';
  expect(after(await action("app/BUILD", text, "Fix all that is safe to fix"), "app/BUILD")).toBe(
    'filegroup(name = "a")\n',
  );
  const [{ range }] = await client.checked("app/BUILD", text);
  const [fix] = await client.ask("codeAction", "app/BUILD", {
    range,
    context: { diagnostics: [], only: ["quickfix"] },
  });
  expect(after(fix.edit, "app/BUILD")).not.toContain('"page"');
  const suppressed = after(await action("app/BUILD", text, "Suppress `load` here"), "app/BUILD");
  expect(await client.checked("app/BUILD", suppressed)).toEqual([]);
});

test("adds a missing load", async () => {
  const text = after(
    await action("app/BUILD", 'site(name = "a")\n', "Load `site` from //rules:defs.bzl"),
    "app/BUILD",
  );
  expect(text).toBe('load("//rules:defs.bzl", "site")\n\nsite(name = "a")\n');
});

test("grants visibility, and mends what verify can", async () => {
  const text = 'filegroup(name = "a", srcs = ["//lib:secret"])\n';
  client.type(
    "lib/BUILD",
    after(await action("app/BUILD", text, "Make //lib:secret visible to //app"), "lib/BUILD"),
  );
  expect(await client.checked("app/BUILD", text)).toEqual([]);
  const mended = await action(
    "app/BUILD",
    text.replace("secret", "b.md"),
    "Mend what has one clear remedy in this package",
  );
  expect(after(mended, "lib/BUILD")).toContain("exports_files");
});
