import { Sandbox } from "../../scripts/testing/sandbox";
import { formatFiles } from "./format";
import { lintFiles } from "./lint/lint";
import { loadWorkspace } from "./load-workspace";
import { Project } from "./project";
import { verifyTargets } from "./verify";

const FILES = { "MODULE.bazel": "", BUILD: "filegroup(name='a', srcs=['gone.txt'])\n", "bad.bzl": "f(" };

function open() {
  const box = new Sandbox(FILES);
  const problems = [];
  const listener = {
    onProblem: ({ status }, path) => problems.push([status, path]),
    onNote: () => undefined,
  };
  return { box, project: new Project({ start: box.root }), listener, problems };
}

test("a job returns data, and tells its listener of a file that fails", async () => {
  const { box, project, listener, problems } = open();
  const formatted = await formatFiles(project, { paths: [box.root], wanted: "verdict" }, listener);
  expect(formatted).toMatchObject({ changes: [{ path: box.path("BUILD") }], unchanged: 1 });
  expect(problems).toEqual([["invalid", box.path("bad.bzl")]]);
});

test("an unsaved text is fixed in memory, and its file is left alone", async () => {
  const { box, project, listener } = open();
  const unsaved = { path: box.path("BUILD"), text: 'load("@x//:y.bzl", "z")\n' };
  const mode = { fixes: "all", formatting: "ignore", previews: false } as const;
  const request = { ...mode, paths: [], unsaved, rules: { select: ["load"] }, limits: {} };
  expect((await lintFiles(project, request, listener)).changes).toMatchObject([
    { output: "", fixedCount: 1 },
  ]);
  expect(box.read("BUILD")).toBe(FILES.BUILD);
});

test("a workspace stands on the project's one tree for its root", () => {
  const { box, project } = open();
  const opened = loadWorkspace(project, { command: "build" });
  expect(opened.files).toBe(project.treeAt(box.root));
  expect(verifyTargets(opened, ["//..."]).diagnostics.map(({ rule }) => rule)).toEqual(["missing-file"]);
});
