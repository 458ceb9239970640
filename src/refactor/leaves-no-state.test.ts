/** One loaded workspace answers many questions, so no question may change what a later one finds. */
import { workbenchInMemory } from "../../scripts/testing/workbench-in-memory";
import { Configurer } from "../query/configured";
import { OUTPUTS } from "../query/outputs/outputs";
import { runQuery } from "../query/query";
import { Source } from "../text/source";
import { verify } from "../verify/verify";
import { parseLabel } from "./plan/calls";
import { expandMacro } from "./refactorings/expand-macro";
import { inlineVariable, unrollComprehensions } from "./refactorings/inline";
import { mend } from "./refactorings/mend";
import { moveTarget } from "./refactorings/move";
import { tightenVisibility } from "./refactorings/tighten";
import { findUnused } from "./refactorings/unused";

const FILES = {
  "MODULE.bazel": "",
  "app/defs.bzl": `def _impl(ctx):
    out = ctx.actions.declare_file(ctx.label.name + ".txt")
    ctx.actions.write(out, "")
    return [DefaultInfo(files = depset([out]))]

note = rule(implementation = _impl, attrs = {"deps": attr.label_list()})

def notes(name):
    note(name = name)
`,
  "app/BUILD": `load(":defs.bzl", "note", "notes")

DEPS = ["//lib:core"]

config_setting(name = "opt", values = {"compilation_mode": "opt"})

note(name = "app", deps = DEPS + select({":opt": ["//lib:hidden"], "//conditions:default": []}))

genrule(name = "gen", srcs = select({":opt": [":a"], "//conditions:default": [":b"]}), outs = ["out"], cmd = "")

notes(name = "memo")

[filegroup(name = name) for name in ["a", "b"]]
`,
  "lib/BUILD": `filegroup(name = "core", visibility = ["//visibility:public"])

filegroup(name = "hidden")
`,
};

function ask(workspace, expression, form = "label", options = {}) {
  const answer = runQuery(workspace, new Source("<query>", expression), options);
  return [...OUTPUTS.get(form)(answer, { showPath: (path) => path })];
}

const askConfigured = (workspace, expression, form) =>
  ask(workspace, expression, form, { configurer: new Configurer(workspace) });

const allAnswers = (workspace) => ({
  rules: ask(workspace, "//...:*", "build"),
  configured: askConfigured(workspace, "deps(//...)", "build"),
  findings: verify(workspace, ["//..."], { allBranches: true }).diagnostics,
  files: Array.from(workspace.session.homes.keys(), ({ text }) => text).sort(),
});

const move = (bench, old, wanted) =>
  moveTarget(bench, parseLabel(bench, old), parseLabel(bench, wanted), false);

test.each(
  Object.entries({
    "a configured query": ({ workspace }) => askConfigured(workspace, "//..."),
    verify: ({ workspace }) => verify(workspace, ["//..."]),
    "verify --fix": (bench) => mend(bench, ["//..."], { allBranches: true }, true),
    "a renaming": (bench) => move(bench, "//lib:core", "//lib:base"),
    "a move": (bench) => move(bench, "//app:memo", "//lib:memo"),
    "inline-variable": (bench) => inlineVariable(bench, "app/BUILD", "DEPS"),
    unroll: (bench) => unrollComprehensions(bench, "app/BUILD"),
    "expand-macro": (bench) => expandMacro(bench, parseLabel(bench, "//app:memo")),
    "tighten-visibility": (bench) =>
      tightenVisibility(bench, new Set(bench.packages.flatMap(({ rules }) => rules)), false),
    unused: (bench) => findUnused(bench, [bench.workspace.find(parseLabel(bench, "//app"))]).remove(),
  }),
)("%s changes no later answer", (_, work) => {
  const workbench = workbenchInMemory(FILES);
  work(workbench);
  expect(allAnswers(workbench.workspace)).toEqual(allAnswers(workbenchInMemory(FILES).workspace));
});

test.each([
  ["deps(//app:out)", ["//app:b", "//app:gen", "//app:opt", "//app:out"]],
  ["siblings(//app:a) ^ //app:gen", ["//app:gen"]],
  ["same_pkg_direct_rdeps(//app:a)", []],
  ["allrdeps(//app:b)", ["//app:b", "//app:gen", "//app:out"]],
])("the configured query %s meets each rule as one resolved target", (expression, labels) => {
  expect(askConfigured(workbenchInMemory(FILES).workspace, expression)).toEqual(labels);
});
