import fc from "fast-check";
import * as fs from "node:fs";
import { relative } from "node:path";
import {
  apply,
  change,
  file,
  folder,
  pair,
  START,
  writingOneOf,
} from "../../../scripts/testing/random-changes";
import { Sandbox } from "../../../scripts/testing/sandbox";
import { pause } from "../../host/pause";
import { identityOf } from "../../host/server/address";
import { KeptWorkspaces } from "../../project/kept-workspaces";
import { LIMITS } from "../../syntax/limits";
import { PackageBuilder } from "../../workspace/loading/package-builder";
import affected from "../commands/affected";
import query from "../commands/query";
import verify from "../commands/verify";
import { runCommand } from "../run-command";
import { answer } from "./answer";
import { RecordingTerminal } from "./recording-terminal";

const COMMANDS = { query, verify, affected };
const PIPES = { stdout: false, stderr: false };
/** This is longer than a tick of the clock that stamps the sandbox's files. */
const TICK_MS = 12;

const start = process.cwd();
const realNow = Date.now;
afterEach(() => {
  process.chdir(start);
  Date.now = realNow;
  jest.restoreAllMocks();
});

/** Makes all files old enough to have stamps, until the next change. */
function settle() {
  pause(TICK_MS);
  Date.now = () => realNow() + 60_000;
}

const printed = ({ status, output }) => ({
  status,
  output: output.map(([stream, bytes]) => `${stream}: ${Buffer.from(bytes).toString("latin1")}`),
});

/** A server's state, with counts of the packages that it and the fresh runs beside it have loaded. */
class Comparison {
  kept = new KeptWorkspaces();
  loads = { warm: 0, fresh: 0 };

  constructor(box) {
    this.box = box;
    this.loading = jest.spyOn(PackageBuilder.prototype, "finish");
  }

  /** Gives undefined where the server leaves the work to the client. */
  async check(line, cwd = "", isTerminal = PIPES) {
    const [command, ...args] = line.split(" ");
    process.chdir(fs.existsSync(this.box.path(`${cwd}/.`)) ? this.box.path(cwd) : this.box.root);
    const place = { folder: process.cwd(), folderIdentity: identityOf(".") };
    const run = { command, args, ...place, environment: { ...process.env }, isTerminal };
    const warm = await this.counting("warm", () => answer(run, this.kept, () => false));
    const terminal = new RecordingTerminal(isTerminal);
    const status = await this.counting("fresh", () => runCommand(command, COMMANDS[command], args, terminal));
    expect(terminal.hasMetBug).toBe(false);
    if (warm) expect([line, printed(warm)]).toEqual([line, printed({ status, output: terminal.output })]);
    return warm && printed(warm).output.join("");
  }

  async counting(side, work) {
    this.loading.mockClear();
    const result = await work();
    this.loads[side] += this.loading.mock.calls.length;
    return result;
  }
}

const GENERATING = `def _make(ctx):
    ctx.file("BUILD", "filegroup(name = 't', tags = [%r])" % ctx.read(ctx.attr.source))
made = repository_rule(_make, attrs = {"source": attr.label()})
`;
const WORKSPACE = {
  ...START,
  "MODULE.bazel": `${START["MODULE.bazel"]}\nuse_repo_rule("//gen:made.bzl", "made")(name = "made", source = "//gen:in.txt")`,
  ...{
    "gen/BUILD": 'alias(name = "t", actual = "@made//:t")',
    "gen/made.bzl": GENERATING,
    "gen/in.txt": "one",
  },
};
const OUTSIDE = {
  BUILD: 'filegroup(name = "t")',
  "defs.bzl": "NAME = 't'\nmake = native.filegroup",
  "x.txt": "",
};
const MORE_TEXTS = {
  "gen/in.txt": ["one", "two"],
  ".bazelrc": [
    "try-import %workspace%/c/x.txt",
    "query --output=label_kind",
    "build --define=a=b\ncommon -k",
  ],
  ".starlarkrc.json": ['{"rules": {"missing-target": "warning"}}', "{"],
  ".bazelversion": ["9.0.0", "6.5.0"],
  "b/BUILD": [
    'cc_library(name = "t", srcs = ["x.cc"])',
    'filegroup(name = "t", srcs = ["//c:no"])  # larkit: disable=missing-target',
    'config_setting(name = "on", values = {"define": "a=b"})\nalias(name = "t", actual = select({":on": "//a:t"}))',
  ],
};
const LINES = [
  ...["query //... -k", "query deps(//...:*) -k --output=build --list-unseen", "query :all --strict"],
  ...[
    "query buildfiles(//b:all) --output=location",
    "query //c:all --output=json",
    "query //c:t --output=proto",
  ],
  ...["query rdeps(//...,//a:t) -k --noimplicit_deps", "query @made//:t --output=xml", "query @lib//..."],
  ...[
    "query //... -k --deleted_packages=b",
    "query //... -k --allow-outside",
    "query //... -k --bazel-version=7.4.0",
  ],
  ...[
    "query deps(//b:all) --configured --define=a=b",
    "query //... -k --limit=steps=150",
    "query //... --config=no",
  ],
  ...["verify", "verify //b:all --strict --format=json", "verify ... --all-branches --list-unchecked"],
  ...["affected --since=HEAD -k --explain", "affected --since=HEAD --tests //c:all"],
  ...["affected --files=a/defs.bzl,gen/in.txt -k --explain", "affected --files=x.txt //c:all"],
];

test("after any changes, a warm run prints what a fresh one does", async () => {
  const outside = relative(new Sandbox().root, new Sandbox(OUTSIDE).root);
  const anyChange = fc.oneof(
    { weight: 12, arbitrary: change },
    { weight: 3, arbitrary: writingOneOf(MORE_TEXTS) },
    pair("link", fc.constant(outside), folder),
    pair("link", fc.constantFrom(`${outside}/BUILD`, `${outside}/defs.bzl`), file),
  );
  const call = fc.tuple(
    fc.constantFrom(...LINES),
    fc.constantFrom("", "", "", "", "", "", "a", "lib"),
    fc.constantFrom(PIPES, PIPES, { stdout: true, stderr: true }),
  );
  const step = fc.record({
    changes: fc.array(anyChange, { maxLength: 2 }),
    settles: fc.boolean(),
    calls: fc.array(call, { minLength: 2, maxLength: 4 }),
  });
  const total = { warm: 0, fresh: 0, answered: 0, declined: 0 };
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 10 }), async (steps) => {
    const box = new Sandbox(WORKSPACE);
    box.shell("git init -q . && git add -A && git commit -qm start");
    const comparison = new Comparison(box);
    for (const { changes, settles, calls } of steps) {
      Date.now = realNow;
      for (const each of changes) apply(box, each);
      if (settles) settle();
      for (const each of calls)
        total[(await comparison.check(...each)) === undefined ? "declined" : "answered"]++;
    }
    total.warm += comparison.loads.warm;
    total.fresh += comparison.loads.fresh;
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 21),
    numRuns: Number(process.env.RUNS ?? 10),
    endOnFailure: true,
  });
  expect(total.declined).toBeLessThan(total.answered / 10);
  expect(total.warm).toBeLessThan(total.fresh * 0.8);
});

const GROUP = (name) => `filegroup(name = "${name}")\n`;
const PLAIN = { "MODULE.bazel": "", "a/BUILD": GROUP("a"), "b/BUILD": GROUP("b"), "c/BUILD": GROUP("c") };

test("other expressions, outputs and commands load and read only what has changed", async () => {
  const comparison = new Comparison(new Sandbox(PLAIN));
  settle();
  await comparison.check("query //...");
  comparison.box.write("b/BUILD", GROUP("x"));
  comparison.loads.warm = 0;
  const opening = jest.spyOn(jest.requireActual("node:fs"), "openSync");
  expect(await comparison.check("query //a:all --output=build")).toContain('name = "a"');
  // The one read is that of the fresh run.
  expect(opening.mock.calls.filter(([path]) => path === "a/BUILD")).toHaveLength(1);
  expect(await comparison.check("query deps(//...) -k --noimplicit_deps")).toContain("//b:x");
  await comparison.check("affected --files=a/BUILD");
  expect(comparison.loads.warm).toBe(1);
});

test("a file that changes twice within one tick of the clock is not missed", async () => {
  const comparison = new Comparison(new Sandbox(PLAIN));
  const actual = jest.requireActual("node:fs");
  const { statSync } = actual;
  const tick = { mtimeMs: Date.now(), ctimeMs: Date.now() };
  Date.now = () => tick.mtimeMs + 1000;
  jest.spyOn(actual, "statSync").mockImplementation((...args) => {
    const stats = statSync(...args);
    return stats && Object.assign(stats, tick);
  });
  for (const name of ["x", "y", "z"]) {
    comparison.box.write("a/BUILD", GROUP(name));
    expect(await comparison.check("query //a:all")).toContain(`//a:${name}`);
  }
});

test("what only an earlier run passed over is not reported", async () => {
  const box = new Sandbox({ ...PLAIN, "b/BUILD": 'load(":defs.bzl", "make")\nmake(name = "b")' });
  fs.symlinkSync(new Sandbox(OUTSIDE).path("defs.bzl"), box.path("b/defs.bzl"));
  const comparison = new Comparison(box);
  for (const name of ["b", "a", "b"])
    expect((await comparison.check(`query //${name}:all`)).includes("passed over")).toBe(name === "b");
});

test("a limit that a fresh run would pass is not escaped by loading in parts", async () => {
  const work = "[n for n in range(1000)]\n";
  const comparison = new Comparison(new Sandbox({ ...PLAIN, "a/BUILD": work, "b/BUILD": work }));
  let steps = 1000;
  while (!(await comparison.check(`query //a:all --limit=steps=${steps}`))) steps = Math.ceil(steps * 1.3);
  expect(await comparison.check(`query //... --limit=steps=${steps}`)).toBeUndefined();
});

test("a file that was too large to read is read once it has shrunk", async () => {
  const box = new Sandbox({
    ...PLAIN,
    "a/BUILD": 'load(":defs.bzl", "NAME")\nfilegroup(name = NAME)',
    "a/defs.bzl": "",
  });
  fs.truncateSync(box.path("a/defs.bzl"), LIMITS.fileBytes + 1);
  const comparison = new Comparison(box);
  await comparison.check("query //a:all");
  box.write("a/defs.bzl", 'NAME = "small"');
  expect(await comparison.check("query //a:all")).toContain("//a:small");
});

test("a repository that only an earlier run opened has no bearing on what is affected", async () => {
  const second = 'use_repo_rule("//gen:made.bzl", "made")(name = "second", source = "//c:x.txt")';
  const comparison = new Comparison(
    new Sandbox({ ...WORKSPACE, "MODULE.bazel": `${WORKSPACE["MODULE.bazel"]}\n${second}` }),
  );
  await comparison.check("query @second//:t");
  expect(await comparison.check("affected --files=c/x.txt //gen:t")).toBeUndefined();
});

test("a change to one of the team's models reaches every package that uses it", async () => {
  const symbols = (value) =>
    JSON.stringify({ files: { "defs.bzl": { NAME: "NAME" } }, symbols: { NAME: value } });
  const user = 'load("@far//:defs.bzl", "NAME")\nfilegroup(name = NAME)';
  const box = new Sandbox({
    ...{ "MODULE.bazel": 'bazel_dep(name = "far")', "a/BUILD": user, "b/BUILD": user },
    ...{ ".starlarkrc.json": '{"models": ["far"]}', "far/model.json": '{"names": ["far"]}' },
  });
  const comparison = new Comparison(box);
  for (const name of ["one", "two"]) {
    box.write("far/symbols.json", symbols(name));
    expect(await comparison.check("query //...")).toContain(`//b:${name}`);
  }
});

test("a client that sees another folder at the same path works alone", async () => {
  const run = {
    command: "query",
    args: ["//..."],
    folder: new Sandbox(PLAIN).root,
    folderIdentity: "another",
  };
  expect(await answer(run, new KeptWorkspaces(), () => false)).toBeUndefined();
});
