import { readFixture } from "../../scripts/testing/fixtures";
import { Sandbox } from "../../scripts/testing/sandbox";
import { COMMANDS } from "./command-list";
import { Progress } from "./reporters/progress";

test.each([
  [["fnt"], "unknown command `fnt`; did you mean `fmt`?"],
  [["fmt", "--chek"], "unknown option `--chek`; did you mean `--check`?"],
  [["fmt", "--type=bazl"], "not `bazl`; did you mean `bzl`?"],
  [["fmt", "--type", "--check"], "`--type` needs a value"],
  [["fmt", "--check=no"], "`--check` takes no value"],
  [["fmt", "--threads", "0"], "a whole number from 1"],
  [["fmt", "-", "BUILD"], "together with paths"],
  [["fmt", ""], "a path is empty"],
  [["fmt", "--write"], "unknown option `--write`; `--help` lists the options"],
  [["fmt", "-r", "."], "a folder is always searched"],
  [["check", "--fix"], "`larkit lint --fix` and `larkit fmt`"],
  [["edit", "--dry-run"], "`--diff` previews"],
  [["edit", "add", "deps", "//a", "//b"], "`add ATTR[:TYPE] VALUE...`, in quotes"],
  [["edit", "set\u00A0size\u00A0small", "//b"], "no-break space"],
  [["fmt", "//app/..."], "takes paths, such as `app` from the workspace's root"],
  [["lint", "..."], "takes paths, such as `.`"],
  [["check", "//app:server"], "such as `app` from"],
  [["doc", "//lib:defs.bzl"], "such as `lib/defs.bzl`"],
  [["lint", "--preset=all"], "there is no preset `all`; write recommended, buildifier"],
  [["refactor", "rename", "a", "b"], "`move` renames a target"],
  [["refactor", "types", "--to=comments", "--dif"], "did you mean `--diff`?"],
  [["ast"], "exactly one file"],
  [[], "Usage: larkit COMMAND"],
])("%j is wrong usage", (args, message) => {
  expect(new Sandbox().larkit(args)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test.each([
  [["--version"], /^larkit \d+\.\d+\.\d+\n$/],
  [["--help"], /fmt +Format files/],
  [["fmt", "-h"], /--stdin-filename PATH[^]*Examples:/],
  [["help", "ast"], /Usage: larkit ast FILE/],
])("%j prints help", (args, pattern) => {
  expect(new Sandbox().larkit(args)).toEqual({
    status: 0,
    stdout: expect.stringMatching(pattern),
    stderr: "",
  });
});

test("every command has examples, and the promised options", () => {
  const lines = Array.from(COMMANDS.keys(), (name) => {
    const { command } = jest.requireActual(`../../dist/command-${name}.js`);
    expect(command.examples).not.toEqual([]);
    const options = Object.entries(command.options).map(([flag, { short, choices }]) =>
      [short && `-${short},`, `--${flag}`, choices && `=${choices.join("|")}`].filter(Boolean).join(""),
    );
    return `${[name, ...options.sort()].join(" ")}\n`;
  });
  expect(lines.join("")).toBe(readFixture("options.txt"));
});

test("ast prints the tree with positions and comments", () => {
  const at = (line, column, offset) => ({ line, column, offset });
  const comment = {
    start: at(2, 7, 7),
    end: at(2, 10, 10),
    text: "# c",
    placement: "suffix",
    afterBlankLine: false,
  };
  const callee = { kind: "Identifier", start: at(2, 1, 1), end: at(2, 2, 2), name: "f" };
  const args = [{ kind: "Number", start: at(2, 3, 3), end: at(2, 4, 4), text: "1" }];
  const comments = { before: [], suffix: [comment], after: [], closing: [] };
  const call = {
    kind: "Call",
    start: at(2, 1, 1),
    end: at(2, 5, 5),
    comments,
    callee,
    open: at(2, 2, 2),
    args,
  };
  expect(JSON.parse(new Sandbox({ BUILD: "\nf(1)  # c\n" }).larkit(["ast", "BUILD"]).stdout)).toEqual({
    version: 1,
    path: "BUILD",
    root: { kind: "File", start: at(1, 1, 0), end: at(3, 1, 11), body: [call] },
    comments: [comment],
  });
});

test("ast reports a syntax error with status 1", () => {
  expect(new Sandbox().larkit(["ast", "-"], { input: "f(" })).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("<stdin>:1:2"),
  });
});

test.each([
  [true, 600, "\r\x1b[K3 of 9 files\r\x1b[K"],
  [true, 100, ""],
  [false, 600, ""],
])("progress on a terminal (%s) after %d ms", (isTerminal, elapsed, expected) => {
  let [shown, now] = ["", 0];
  const progress = new Progress({ isTerminal, write: (text) => (shown += text) }, 9, () => now);
  now = elapsed;
  progress.update(3);
  progress.clear();
  expect(shown).toBe(expected);
});
