/** What GitHub and GitLab need of a report. */
import { readFileSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";
import { catalogSummaries, reasonIn } from "./rule-descriptions";

const textsOf = ({ shortDescription, fullDescription, help }) =>
  [shortDescription, fullDescription, help].map(({ text }) => text);

const rulesIn = ({ stdout }) => JSON.parse(stdout).runs[0].tool.driver.rules;

describe("a rule in SARIF", () => {
  const reportOf = (files, ...args) =>
    rulesIn(new Sandbox({ "MODULE.bazel": "", ...files }).larkit([...args, "--format=sarif"]));

  test("has the reason of its page in its full description", () => {
    const files = { BUILD: 'print(1)\n\nfilegroup(name = "a", srcs = [":a"])\n', "a.bzl": "f(" };
    const rules = reportOf(files, "check", "--verify");
    expect(
      Object.fromEntries(rules.map(({ id, fullDescription }) => [id, fullDescription.text])),
    ).toMatchObject({
      print: expect.stringMatching(/^A call of `print`\. It is for debugging: .* call `fail`\.$/),
      cycle: expect.stringMatching(/^Targets that depend on one another\. None of them/),
      format: expect.stringMatching(/would change\. With one format/),
      syntax: expect.stringMatching(/does not parse\. Bazel cannot load it/),
    });
  });

  test("has a reason, whichever it is", () => {
    const lacksReason = (name) => reasonIn(readFileSync(`rules-catalog/${name}.md`, "utf8")) === "";
    expect([...catalogSummaries().keys()].filter(lacksReason)).toEqual([]);
  });

  const customRule = (docstring) => {
    const files = {
      ".starlarkrc.json": '{"customRules": {"mine": "mine.star"}, "exclude": ["*.star"]}',
      "mine.star": `${docstring}\ndef check(file):\n    report(file.calls[0], "a call")\n`,
      BUILD: "f()\n",
    };
    return textsOf(reportOf(files, "lint", "--select=mine")[0]);
  };

  test("has all three texts, also a project's own with no docstring", () => {
    expect(customRule("")).toEqual([
      "The rule in mine.star.",
      "The rule in mine.star.",
      "This project's own rule, in mine.star.",
    ]);
  });

  test("has descriptions of 1,000 characters at most, cut between characters", () => {
    const cut = `${"🙂".repeat(498)}...`;
    expect(customRule(`"""${"🙂".repeat(600)}\n\nMore."""`)).toEqual([cut, cut, "More."]);
  });
});

describe("in a subfolder", () => {
  const files = {
    "ws/MODULE.bazel": "",
    "ws/app/BUILD": 'print(1)\n\nfilegroup(name = "a", srcs = ["gone"])\n',
  };
  const box = new Sandbox({ ".git/HEAD": "", ...files });
  const PLACES = { github: /(?<= file=)[^,]*/g, sarif: /(?<="uri": ")[^"]*/g, junit: /(?<= file=")[^"]*/g };
  const placesOf = (sandbox, format, args, options) => [
    ...new Set(sandbox.larkit([...args, "--format", format], options).stdout.match(PLACES[format])),
  ];

  test.each([
    ["github", "ws", ["check", "--verify"]],
    ["github", "ws/app", ["lint", "../app/./BUILD"]],
    ["sarif", "ws/app", ["verify"]],
    ["sarif", "ws", ["lint", box.path("ws/app/BUILD")]],
    ["junit", "ws/app", ["lint"]],
  ])("%s gives paths from the repository's root, in %s", (format, cwd, args) => {
    expect(placesOf(box, format, args, { cwd })).toEqual(["ws/app/BUILD"]);
  });

  test("GitHub's workspace stands in for a repository", () => {
    const bare = new Sandbox(files);
    const placesWith = (env) => placesOf(bare, "github", ["lint"], { cwd: "ws", env });
    expect(placesWith({ GITHUB_WORKSPACE: bare.root })).toEqual(["ws/app/BUILD"]);
    expect(placesWith({})).toEqual(["app/BUILD"]);
  });
});
