import { fork } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import { Random } from "../../scripts/compare/random";
import { LARKIT } from "../../scripts/reference";
import { apply } from "../../scripts/testing/random-changes";
import { Sandbox } from "../../scripts/testing/sandbox";
import { PRESETS } from "../lint/settings";

/** One process runs the built commands in turn, each with its own clock, since a start takes longer than the work. */
const RUNNER = `const fs = require("fs");
const [now, write] = [Date.now, fs.writeSync];
process.on("message", async ({ args: [name, ...args], later }) => {
  const written = { 1: "", 2: "" };
  Date.now = () => now() + later;
  fs.writeSync = (to, bytes, ...rest) => (to > 2 ? write(to, bytes, ...rest) : ((written[to] += bytes), bytes.length));
  const status = await require(process.argv[2] + "/command-" + name).main(args);
  process.send({ status, stdout: written[1], stderr: written[2] });
});`;

const SOUND = "def old(name):\n    native.filegroup(name = name)\n";
const DEPRECATED = 'def old(name):\n    """Old.\n\n    Deprecated:\n      Use another.\n    """\n';
const USER = 'load("//a:defs.bzl", "old")\n\nold(name = "t")\n';
const FOLDERS = ["a", "a/sub", "b", "tools/build_rules"];
const PUBLIC = 'visibility = ["//visibility:public"]';
const BZL = [
  SOUND,
  DEPRECATED,
  "def old():\n    pass\n",
  'load("//a:defs.bzl", _old = "old")\n\nold = _old\n',
  'load("//b:defs.bzl", inner = "old")\n\ndef old():\n    inner(name = "x")\n',
  'load("@own//a:defs.bzl", inner = "old")\nload("@dev//:x.bzl", "y")\n\ndef old(name: int):\n    inner(y)\n',
  'def run(ctx):\n    ctx.symlink(Label("//b:BUILD"), "BUILD")\n',
  "def (",
];
const rule = (message) =>
  `def check(file):\n    for call in file.calls:\n        report(call, "${message}")\n`;
const TEXTS_BY_NAME = {
  BUILD: [
    USER,
    `load(":defs.bzl", "old")\n\nold(name = "t", ${PUBLIC})\n`,
    `load("@own//b:defs.bzl", "old")\nold("t", ${PUBLIC})\n`,
    'old(name = "t", srcs = glob(["**/*.sh"]), deps = ["@own//a:t"])\n',
    'sh_binary(name = "t", srcs = ["x.sh"])\ncc_library(name = "c", deps = ["//b", "//a"])\n',
  ],
  "defs.bzl": BZL,
  prelude_bazel: BZL,
  "x.sh": ["#!/bin/zsh\n", "#!/bin/sh\n"],
};
const SETUP = {
  "MODULE.bazel": [
    'module(name = "own")\n\nbazel_dep(name = "dev", dev_dependency = True)\n',
    'module(name = "other")\n\nbazel_dep(name = "rules_cc", repo_name = "cc")\n',
  ],
  "b/MODULE.bazel": [""],
  ".bazelignore": ["a/sub", ""],
  ".bazelrc": ["build --deleted_packages=b", ""],
  "own.star": [rule("one"), rule("two")],
  "tables.json": ['{"SortableDenylist": {"cc_library.deps": true}}', "{}"],
  ".starlarkrc.json": [
    { presets: PRESETS, addTables: "tables.json" },
    { presets: PRESETS, customRules: { own: "own.star" }, lineEndings: "crlf" },
    { presets: PRESETS, globals: ["old"], overrides: [{ files: "a/**", rules: { load: "off" } }] },
  ].map((settings) => JSON.stringify(settings)),
};

function randomChange(random) {
  const inFolder = (name) => `${random.pick(FOLDERS)}/${name}`;
  const name = random.pick(["defs.bzl", ...Object.keys(TEXTS_BY_NAME)]);
  const setup = random.pick(Object.keys(SETUP));
  const write = { kind: "write", path: inFolder(name), text: random.pick(TEXTS_BY_NAME[name]) };
  if (random.chance(0.6)) return write;
  if (random.chance(0.5)) return { kind: "write", path: setup, text: random.pick(SETUP[setup]) };
  return { kind: random.pick(["remove", "rename", "link"]), path: write.path, to: inFolder(name) };
}

test("after any changes, a run with the cache prints what a fresh one does", async () => {
  const { STEPS = "200", SEED = "1" } = process.env;
  const random = new Random(Number(SEED));
  const box = new Sandbox();
  for (const [path, [text]] of Object.entries(SETUP)) if (!path.includes("/")) box.write(path, text);
  for (const folder of FOLDERS)
    for (const [name, texts] of Object.entries(TEXTS_BY_NAME))
      box.write(`${folder}/${name}`, random.pick(texts));
  const home = new Sandbox({ "runner.js": RUNNER });
  const env = { ...process.env, LARKIT_CACHE_DIR: home.path("cache") };
  const runner = fork(home.path("runner.js"), [dirname(LARKIT)], { cwd: box.root, env, silent: true });
  const run = async (args, later) => {
    runner.send({ args, later });
    return (await once(runner, "message"))[0];
  };
  const reports = new Set();
  try {
    for (let step = 0; step < Number(STEPS); step++) {
      const changes = random.some(1, 2, () => randomChange(random));
      for (const change of changes) apply(box, change);
      const args = random.chance(0.85) ? ["check", "--format=json"] : ["fmt", "--check"];
      // A minute later, every file's stamp is trusted.
      const later = random.pick([0, 60_000, 60_000]);
      const threads = random.chance(0.03) ? ["--threads=2"] : [];
      const cached = await run([...args, ...threads], later);
      const fresh = await run([...args, "--no-cache"], later);
      expect({ step, changes, ...cached }).toEqual({ step, changes, ...fresh });
      reports.add(fresh.stdout);
    }
  } finally {
    runner.kill();
  }
  expect(reports.size).toBeGreaterThan(Number(STEPS) / 3);
}, 600_000);
