import fc from "fast-check";
import { apply, BUILD_TEXTS, BZL_TEXTS, change, START } from "../../scripts/testing/random-changes";
import { Sandbox } from "../../scripts/testing/sandbox";
import { openWorkspace } from "../library/workspace";
import { recordOf } from "../query/outputs/records";
import { runQuery } from "../query/query";
import { CancelledError } from "../starlark/limits";
import { Source } from "../text/source";
import { verify } from "../verify/verify";
import { blindSpotsOf } from "../workspace/blind-spots";
import { LiveWorkspace } from "./live-workspace";
import { Project } from "./project";

const querying = (expression) => (workspace) => {
  const { targets, errors, search } = runQuery(workspace, new Source("<query>", expression), {});
  return [targets.map((target) => recordOf(target, search)), errors];
};
const verifying = (workspace) => {
  const { diagnostics, coverage } = verify(workspace, ["//..."]);
  return [diagnostics, coverage];
};
const QUESTIONS = [
  ...["deps(//...:*)", "buildfiles(//b:all)", "//c:all + //a/sub:all"].map(querying),
  verifying,
];

function answerOf(live, question) {
  try {
    return live.ask((workspace) => [question(workspace), blindSpotsOf(workspace)]);
  } catch (error) {
    if (!error.diagnostic) throw error;
    return error.diagnostic;
  }
}

const open = (box) => new LiveWorkspace(new Project({ start: box.root }));

test("after any changes, an updated workspace answers as a fresh one does", () => {
  const step = fc.record({
    changes: fc.array(change, { minLength: 1, maxLength: 2 }),
    order: fc.shuffledSubarray(QUESTIONS, { minLength: 1 }),
  });
  const property = fc.property(fc.array(step, { minLength: 12, maxLength: 12 }), (steps) => {
    const box = new Sandbox(START);
    const live = open(box);
    for (const question of QUESTIONS) answerOf(live, question);
    for (const { changes, order } of steps) {
      for (const each of changes) for (const path of apply(box, each)) live.noteChange(path);
      for (const question of order) expect(answerOf(live, question)).toEqual(answerOf(open(box), question));
    }
  });
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 16),
    numRuns: Number(process.env.RUNS ?? 40),
    endOnFailure: true,
  });
});

describe("an update keeps each package whose inputs are the same", () => {
  const FILES = {
    "MODULE.bazel": "",
    ...{ "lib/BUILD": "", "lib/defs.bzl": BZL_TEXTS[0], "glob/BUILD": BUILD_TEXTS[0], "glob/deep/x.txt": "" },
    ...{
      "user/BUILD": 'load("//lib:defs.bzl", "make")\nmake(name = "t")',
      "late/BUILD": 'load("//lib:new.bzl", "make")',
    },
  };
  const packagesOf = (live) =>
    live.ask((workspace) => [...(querying("//...")(workspace) && workspace.question.packages)]);

  test.each([
    ["user/BUILD", ["//user"]],
    ["user/BUILD.bazel", ["//user"]],
    ["lib/defs.bzl", ["//user"]],
    // The message for the missing file suggests the names beside it.
    ["lib/notes.txt", ["//late"]],
    ["lib/new.bzl", ["//late"]],
    ["glob/deep/y.txt", ["//glob"]],
    ["glob/deep/x.txt", []],
    ["README.md", []],
    ["MODULE.bazel", ["//glob", "//late", "//lib", "//user"]],
  ])("a change to %s loads %j", (path, expected) => {
    const box = new Sandbox(FILES);
    const live = open(box);
    const before = packagesOf(live);
    box.write(path, `${FILES[path] ?? ""}\n# Changed.\n`);
    live.noteChange(path);
    const loaded = packagesOf(live).filter((each) => !before.includes(each));
    expect(loaded.map(({ id }) => id.text)).toEqual(expected);
  });
});

describe("the library's workspace", () => {
  const labels = (workspace, ...args) => workspace.query(...args).targets.map(({ label }) => label);

  test("takes texts that are not saved, until their files change", () => {
    const box = new Sandbox({
      "MODULE.bazel": "",
      "a/BUILD": 'filegroup(name = "saved")',
      "b/BUILD": 'filegroup(name = "b")',
    });
    const workspace = openWorkspace(box.root);
    workspace.update({ "a/BUILD": 'filegroup(name = "typed")', "b/BUILD": null });
    expect(labels(workspace, "//...")).toEqual(["//a:typed"]);
    workspace.update([box.path("a/BUILD"), "b"]);
    expect(labels(workspace, "//...")).toEqual(["//a:saved", "//b:b"]);
  });

  test("says what one query could not see, whatever was asked before", () => {
    const workspace = openWorkspace({ WORKSPACE: "", "a/BUILD": BUILD_TEXTS[5], "b/BUILD": BUILD_TEXTS[0] });
    const unseen = ["//a:all", "//b:all", "//a:all"].map((expression) => workspace.query(expression).unseen);
    const ofA = { repositories: ["@far"], partialPackages: ["//a"] };
    expect(unseen).toEqual([ofA, { repositories: [], partialPackages: [] }, ofA]);
  });

  test("can be cancelled amid a .bzl file, and then answers in full", () => {
    const slow = `${BZL_TEXTS[0]}\nX = [i for i in range(1000000)]`;
    const workspace = openWorkspace({ WORKSPACE: "", "a/BUILD": BUILD_TEXTS[2], "a/defs.bzl": slow });
    let asked = 0;
    expect(() => workspace.query("//...", { isCancelled: () => ++asked > 2 })).toThrow(CancelledError);
    expect([asked, labels(workspace, "//...")]).toEqual([3, ["//a:t"]]);
  });
});
