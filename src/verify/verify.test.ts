import { fixtureNames } from "../../scripts/testing/fixtures";
import { verifyCases } from "../../scripts/testing/verify-cases";
import { findingsInMemory, verifyInMemory } from "../../scripts/testing/verify-in-memory";
import { CHECKS } from "./checks";

const diagnosticsOf = (files, args) =>
  findingsInMemory("MODULE.bazel" in files ? files : { WORKSPACE: "", ...files }, args);

const asOnWindows = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path, `\uFEFF${text.trimEnd().replaceAll("\n", "\r\n")}`]),
  );

describe.each(fixtureNames("verify"))("%s", (path) => {
  test.each(verifyCases(path))("$name", ({ fails, rule, at, args, files }) => {
    for (const saved of [files, asOnWindows(files)]) {
      const diagnostics = diagnosticsOf(saved, args);
      expect([
        ...new Set(diagnostics.map((each) => (each.rule === rule ? rule : `${each.rule}: ${each.message}`))),
      ]).toEqual(fails ? [rule] : []);
      expect(diagnostics.map((each) => `${each.path}:${each.line}`)).toEqual(
        expect.arrayContaining(at ? [at] : []),
      );
    }
  });
});

test("each check has its fixture", () => {
  expect(fixtureNames("verify")).toEqual(
    expect.arrayContaining(Array.from(CHECKS.keys(), (name) => `verify/${name}.txt`)),
  );
});

test("the summary counts what was not checked, by reason", () => {
  const { coverage } = verifyInMemory({
    "defs.bzl": "compiled = rule(lambda ctx: apple_common.compile())",
    BUILD: `load(":defs.bzl", "compiled")
load("@far//:defs.bzl", "thing")
thing(name = "a")
compiled(name = "b")
filegroup(name = "c", srcs = select({"@far//:x": []}))
filegroup(name = "d", target_compatible_with = ["@platforms//:incompatible"])
filegroup(name = "e")`,
  });
  expect(coverage).toEqual({
    targets: 5,
    checked: 1,
    labelsChecked: 3,
    implementationsRun: 0,
    incompatible: 1,
    notChecked: {
      "its rule is in a repository that is not on disk": 1,
      "it uses `apple_common`": 1,
      "a condition cannot be decided": 1,
    },
  });
});

test("a long chain of targets does not use up the stack", () => {
  const BUILD =
    '[filegroup(name = "t%d" % i, srcs = ["t%d" % (i + 1)]) for i in range(20000)]\nsh_binary(name = "s", srcs = ["t0"])';
  expect(verifyInMemory({ BUILD, t20000: "" }).coverage.checked).toBe(20001);
}, 60_000);

test.each([
  ["build -c opt\rbuild:ci -k\r", ["lines end with a lone carriage return (CR)"]],
  ["b\0u\0i\0l\0d\0", ["the file is UTF-16 or binary"]],
  ["build -c opt\r", []],
])("the .bazelrc %j", (text, messages) => {
  expect(diagnosticsOf({ ".bazelrc": text, BUILD: "" }).map(({ message }) => message)).toEqual(messages);
});
