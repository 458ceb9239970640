import { rmSync } from "node:fs";
import { CancellationTokenSource, LSPErrorCodes, WorkDoneProgress } from "vscode-languageserver";
import { largeWorkspace } from "../../scripts/bench/large-workspace";
import { Random } from "../../scripts/compare/random";
import { EditorClient, endOf } from "../../scripts/testing/editor-client";
import { SHOP, shopWith } from "../../scripts/testing/editor-shop";
import { Sandbox } from "../../scripts/testing/sandbox";

jest.setTimeout(60_000);

const codes = (found) => found.map(({ code }) => code);
const has = (code) => (found) => codes(found).includes(code);
const isClean = (found) => found.length === 0;
const noteChanges = (client, paths) =>
  client.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: paths.map((path) => ({ uri: client.uri(path), type: 2 })),
  });

async function inShop(work, ...start) {
  const { box, client } = shopWith();
  await client.start(...start);
  try {
    await work(client, box);
    expect(client.notifications.filter(({ method }) => method === "window/logMessage")).toEqual([]);
  } finally {
    expect(await client.stop()).toBe(0);
  }
}

test("findings follow the unsaved text: syntax, lint, types and verify", () =>
  inShop(async (client, box) => {
    box.write("rules/.starlarkrc.json", '{"presets": ["recommended", "types"]}');
    expect(await client.checked("app/BUILD")).toEqual([]);
    expect(codes(await client.checked("app/BUILD", "filegroup("))).toEqual(["syntax"]);
    expect(codes(await client.checked("app/BUILD", "filgroup()\n"))).toEqual(["undefined-name"]);
    expect(codes(await client.checked("app/BUILD", 'alias(name = "a", actual = "//lib:x")\n'))).toEqual([
      "missing-target",
    ]);
    const typed = await client.checked(
      "rules/new.bzl",
      '"""New."""\n\ndef f(x: int):\n    return x\n\nY = f("a")\n',
    );
    expect(typed.map(({ message }) => message).join()).toMatch(/int/);
    expect((await client.checked("MODULE.bazel", 'bazel_dep(name = "A b")\n')).length).toBeGreaterThan(0);
  }));

test("a change in a .bzl file refreshes the files that depend on it, until it is closed unsaved", () =>
  inShop(async (client) => {
    await client.checked("app/BUILD");
    client.type("rules/defs.bzl", SHOP["rules/defs.bzl"].replace('"_index"', '"_list"'));
    const [{ message }] = await client.findings("app/BUILD", has("missing-target"));
    expect(message).toContain("docs_index");
    client.connection.sendNotification("textDocument/didClose", {
      textDocument: { uri: client.uri("rules/defs.bzl") },
    });
    await client.findings("app/BUILD", isClean);
  }));

test.each([
  ["settings", ".starlarkrc.json", '{"rules": 3'],
  ["flags", ".bazelrc", "import %workspace%/missing.rc\n"],
])("broken %s are a finding, and the server goes on", (_, path, text) =>
  inShop(async (client, box) => {
    await client.checked("app/BUILD");
    box.write(path, text);
    noteChanges(client, [path]);
    expect((await client.findings("app/BUILD", has("setup")))[0].message).toContain(path);
    expect((await client.askAt("completion", "app/BUILD", "fi|")).items.length).toBeGreaterThan(0);
    client.type("app/BUILD");
    rmSync(box.path(path));
    noteChanges(client, [path]);
    await client.findings("app/BUILD", isClean);
  }),
);

test("a checkout of thousands of files is taken in", () =>
  inShop(async (client, box) => {
    await client.checked("app/BUILD");
    const paths = Array.from({ length: 3000 }, (_, at) => `lib/many/${at % 50}/${at}.txt`);
    for (const path of [...paths, "lib/BUILD"]) box.write(path, "");
    noteChanges(client, [...paths, "lib/BUILD"]);
    expect(codes(await client.findings("app/BUILD", has("missing-target")))).toHaveLength(3);
  }));

test("the server watches the disk for a client that does not", () =>
  inShop(
    async (client, box) => {
      expect(codes(await client.checked("app/BUILD", 'alias(name = "a", actual = "//new/deep")\n'))).toEqual([
        "missing-package",
      ]);
      box.write("new/deep/BUILD", "");
      await client.findings("app/BUILD", has("missing-target"));
      box.write("new/deep/BUILD", 'filegroup(name = "deep", visibility = ["//visibility:public"])\n');
      await client.findings("app/BUILD", isClean);
    },
    [""],
    {},
  ));

test("each workspace folder has its own workspace, and a file in none is linted", async () => {
  const box = new Sandbox({
    "a/MODULE.bazel": "",
    "a/BUILD": 'filegroup(name = "one")',
    "b/MODULE.bazel": "",
    "b/BUILD": 'filegroup(name = "two")',
  });
  const client = await new EditorClient(box.path("")).start(["a"]);
  const names = async () =>
    (await client.connection.sendRequest("workspace/symbol", { query: "" })).map(({ name }) => name);
  expect(await names()).toEqual(["//:one"]);
  const event = { added: [{ name: "b", uri: client.uri("b") }], removed: [] };
  client.connection.sendNotification("workspace/didChangeWorkspaceFolders", { event });
  expect(await names()).toEqual(["//:one", "//:two"]);
  expect(codes(await client.checked("b/BUILD", 'alias(name = "a", actual = "//:one")\n'))).not.toEqual([]);
  expect(codes(await client.checked("loose.bzl", '"""Loose."""\n\nX = y\n'))).toEqual(["undefined-name"]);
  await client.stop();
});

test("long work reports progress, and can be cancelled", async () => {
  const client = await new EditorClient(new Sandbox(largeWorkspace(1500)).path("")).start();
  const source = new CancellationTokenSource();
  const kinds = [];
  client.connection.onProgress(WorkDoneProgress.type, "search", ({ kind }) => {
    kinds.push(kind);
    source.cancel();
  });
  const search = client.connection.sendRequest(
    "workspace/symbol",
    { query: "x", workDoneToken: "search" },
    source.token,
  );
  await expect(search).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  await client.stop();
  expect([kinds[0], kinds.at(-1)]).toEqual(["begin", "end"]);
});

test("the server never fails while files are typed in, character by character", () =>
  inShop(async (client) => {
    const random = new Random(Number(process.env.SEED ?? 1));
    const methods =
      "completion hover signatureHelp definition references documentSymbol foldingRange documentLink formatting codeAction".split(
        " ",
      );
    for (const path of ["MODULE.bazel", "rules/defs.bzl", "lib/BUILD", "app/BUILD"]) {
      const whole = SHOP[path];
      // The first half is typed at the end of the file, and the second before text that is there already.
      for (let at = 0; at <= whole.length; at++) {
        const before = whole.slice(0, at);
        const text = before + (at < whole.length / 2 ? "" : whole.slice(at).replace(/^.*(\n.*)?/, ""));
        client.type(path, text);
        for (const method of random.shuffled(methods).slice(0, 2)) {
          const position = endOf(random.pick([before, before.slice(0, random.below(at + 1))]));
          const range = { start: position, end: position };
          await client.ask(method, path, { position, range, context: { diagnostics: [] }, options: {} });
        }
      }
      expect(await client.checked(path, whole)).toEqual([]);
    }
  }));
