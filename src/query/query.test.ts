import { fixtureNames, readFixture } from "../../scripts/testing/fixtures";
import {
  comparable,
  FAILS,
  queryCases,
  questionsForBazel,
  recordedAnswers,
} from "../../scripts/testing/query-cases";
import { treeOfTexts } from "../files/overlay";
import { BUILT_IN_MODELS } from "../host/built-in-models";
import { Source } from "../text/source";
import { blindSpotsOf } from "../workspace/blind-spots";
import { LoadedWorkspace } from "../workspace/workspace";
import { openWorkspace } from "..";
import { FUNCTIONS } from "./functions";
import { BINARY_OUTPUTS, OUTPUTS } from "./outputs/outputs";
import { runQuery } from "./query";
import { searchOptionsOf } from "./search";

/** The output, then each error, and then what was not seen. */
function ask(files, [expression, ...flags], bazelVersion) {
  const workspace = new LoadedWorkspace(treeOfTexts(files), {
    flags,
    bazelVersion,
    builtInModels: BUILT_IN_MODELS,
  });
  const answer = runQuery(workspace, new Source("<query>", expression), searchOptionsOf(workspace.flags, ""));
  const form = workspace.flags.last("output")?.value ?? "label";
  const lines = [...(OUTPUTS.get(form) ?? BINARY_OUTPUTS.get(form))(answer, { showPath: (path) => path })];
  const errors = answer.errors.map(
    ({ path, line, column, rule, message }) => `! ${path}:${line}:${column} [${rule}] ${message}`,
  );
  const unseen = Object.values(blindSpotsOf(workspace))
    .flat()
    .map((name) => `? ${name}`);
  return { lines, errors, unseen };
}

describe.each([
  [9, "9.0.0"],
  [7, "7.7.1"],
])("the recorded answer of Bazel %d", (major, version) => {
  const answers = recordedAnswers(major);

  test.each(questionsForBazel(major))("to $title", ({ title, files, args }) => {
    const { lines, errors } = ask(files, args, version);
    const output = Buffer.concat(
      lines.map((line) => Buffer.from(typeof line === "string" ? `${line}\n` : line)),
    );
    expect(errors.length > 0 ? [FAILS] : comparable(output, args)).toEqual(answers.get(title));
  });
});

test("each function is called in some fixture", () => {
  const queries = questionsForBazel(9).map(({ args: [expression] }) => expression);
  const isCalled = (name) => queries.some((query) => new RegExp(`\\b${name}\\(`).test(query));
  expect([...FUNCTIONS.keys()].filter((name) => !isCalled(name))).toEqual([]);
});

test("the manual names each function", () => {
  const manual = readFixture("../docs/querying.md");
  expect([...FUNCTIONS.keys()].filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

describe.each(fixtureNames("query/cases"))("%s", (path) => {
  test.each(queryCases(path))("$name", ({ files, queries }) => {
    expect(queries.size).toBeGreaterThan(0);
    for (const [query, expected] of queries) {
      const answer = Object.values(ask(files, query.split(/ (?=--)/))).flat();
      expect(`${query}\n${answer.join("\n")}`.trim()).toBe(`${query}\n${expected}`.trim());
    }
  });
});

test.each([
  ["", 1, "the query ends", "try"],
  ["deps(//a", 9, "the query ends", "never closed"],
  ["deps(//a))", 10, "found `)`", "no `(`"],
  ["//a //b", 5, "found `//b`", "join two"],
  ["//a +", 6, "a target pattern", "must follow"],
  ["set(//a, //b)", 8, "found `,`", "takes spaces"],
  ["kind('a, //b)", 6, "found `'`", "quote"],
  ["dpes(//a)", 1, "did you mean `deps`?", "the functions are"],
  ["rdeps(//a)", 1, "too few", "rdeps(universe, x, [depth])"],
  ["deps(//a, two)", 11, "a whole number", "deps(x, [depth])"],
  ["kind('*', //a)", 6, "not a regular expression", ".*"],
  ["let all = //a in $al", 18, "did you mean `all`?", "let al"],
  ["//a/...:b", 1, "can follow `...`", "write"],
  ["(".repeat(5000), 201, "nested", undefined],
])("the malformed query %.20s", (expression, column, message, hint) => {
  const diagnostic = {
    column,
    message: expect.stringContaining(message),
    hint: hint && expect.stringContaining(hint),
  };
  expect(() => openWorkspace({}).query(expression)).toThrow(
    expect.objectContaining({ diagnostic: expect.objectContaining(diagnostic) }),
  );
});

test("a chain of 50,000 dependencies does not use up the stack", () => {
  const files = { BUILD: '[filegroup(name = "t%d" % i, srcs = ["t%d" % (i + 1)]) for i in range(50000)]' };
  const { lines } = ask(files, [
    "allpaths(//:t0, //:t50000) + somepath(//:t0, //:t50000)",
    "--output=maxrank",
  ]);
  expect([lines.length, lines.at(-1)]).toEqual([50001, "50000 //:t50000"]);
}, 60_000);

test("the library gives plain records", () => {
  const workspace = openWorkspace({
    "a/BUILD":
      'load("@x//:x.bzl", "X")\ngenrule(name = "g", outs = ["o"], srcs = X + select({":c": ["s"]}))\nbad',
    "b/BUILD": 'load("@x//:x.bzl", "X")\ngenrule(name = "g", outs = ["o"], srcs = select({":c": ["s"]}) + X)',
  });
  expect(workspace.packages()).toEqual(["//a", "//b"]);
  expect(workspace.query("//...")).toEqual({
    targets: [
      {
        label: "//b:g",
        type: "rule",
        kind: "genrule",
        attributes: {
          name: "g",
          outs: ["//b:o"],
          srcs: { sum: [{ select: { "//b:c": ["//b:s"] } }, { unknown: "@x" }] },
        },
        outputs: ["//b:o"],
        dependencies: ["//b:c", "//b:s"],
        stack: [{ name: "<toplevel>", path: "b/BUILD", line: 2, column: 1 }],
        certain: true,
      },
    ],
    errors: [expect.objectContaining({ path: "a/BUILD", line: 3 })],
    unseen: { repositories: ["@x"], partialPackages: [] },
  });
});
