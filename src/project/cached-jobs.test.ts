import * as fs from "node:fs";
import { join } from "node:path";
import { LARKIT, LARKIT_BUILDIFIER } from "../../scripts/reference";
import { Sandbox } from "../../scripts/testing/sandbox";
import { runCached } from "./cached-jobs";
import { Project } from "./project";

/** This moves the clock of a run, and lists the files that it opens. */
const PROBE = `const fs = require("fs");
const [now, open] = [Date.now, fs.openSync];
Date.now = () => now() + Number(process.env.LATER_MS);
const opened = [];
fs.openSync = (path, ...rest) => (opened.push(String(path)), open(path, ...rest));
process.on("exit", () => fs.writeFileSync(__dirname + "/opened", opened.join("\\n")));`;
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

function setUp(files) {
  const box = new Sandbox({ "MODULE.bazel": "", ...files });
  const home = new Sandbox({ "probe.js": PROBE });
  const cache = home.path("cache");
  const run = (args, { later = MINUTE, env = {}, program = LARKIT } = {}) =>
    box.run(process.execPath, ["-r", home.path("probe.js"), program, ...args], {
      env: { LARKIT_CACHE_DIR: cache, LATER_MS: String(later), ...env },
    });
  const opened = () =>
    [...new Set(home.read("opened").split("\n"))].filter((path) => /(BUILD|\.bzl)$/.test(path)).sort();
  const stored = () => (fs.existsSync(cache) ? fs.readdirSync(cache).map((name) => join(cache, name)) : []);
  return { box, home, cache, run, opened, stored };
}

const SOUND = 'def old(name):\n    """Makes a rule."""\n    native.filegroup(name = name)\n';
const DEPRECATED = SOUND.replace('rule."""', 'rule.\n\n    Deprecated:\n      Use another.\n    """');
const USER = 'load("//a:defs.bzl", "old")\n\nold(name = "t")\n';
const FILES = { "a/BUILD": "f( )\n", "a/defs.bzl": SOUND, "b/BUILD": USER, "c/BUILD": "" };

describe.each([
  [LARKIT, ["fmt", "--check"]],
  [LARKIT, ["lint"]],
  [LARKIT, ["check"]],
  [LARKIT_BUILDIFIER, ["-mode=check", "-r", "."]],
  [LARKIT_BUILDIFIER, ["-mode=check", "-lint=warn", "-r", "."]],
])("%#: a later run", (program, args) => {
  test("prints the same, and opens only the file that has changed", () => {
    const { box, run, opened } = setUp(FILES);
    const first = run(args, { program });
    expect(opened()).toEqual(Object.keys(FILES));
    box.write("c/BUILD", "# A comment.\n");
    expect(run(args, { program })).toEqual(first);
    expect(opened()).toEqual(["c/BUILD"]);
  });
});

test("a change to a loaded file reaches the files that load it, and no others", () => {
  const { box, run, opened } = setUp(FILES);
  expect(run(["lint"]).stdout).not.toContain("deprecated-function");
  box.write("a/defs.bzl", DEPRECATED);
  expect(run(["lint"]).stdout).toContain("deprecated-function");
  expect(opened()).toEqual(["a/defs.bzl", "b/BUILD"]);
});

test("a file with a new time and its old text is not worked on again", async () => {
  const box = new Sandbox({ BUILD: "old" });
  const done = [];
  const task = {
    name: "test",
    mostThreads: 1,
    start:
      ({ witness }) =>
      (job) =>
        done.push(witness.readInput(job).source.text),
    keeping: { describe: ({ path }) => path, mayKeep: () => true },
  };
  for (const text of ["old", "old", "new", "new"]) {
    box.write("BUILD", text);
    const project = new Project({ start: box.root, usesCache: true });
    await runCached(project, task, [{ path: box.path("BUILD") }], { paths: [] });
  }
  expect(done).toEqual(["old", "new"]);
});

test("files with new times are read once more, and then trusted again", () => {
  const { box, run, opened } = setUp(FILES);
  const first = run(["check"]);
  for (const [path, text] of Object.entries(FILES)) box.write(path, text);
  expect(run(["check"])).toEqual(first);
  expect(opened()).toEqual(Object.keys(FILES));
  expect(run(["check"])).toEqual(first);
  expect(opened()).toEqual([]);
});

test("a file that has just changed is read again, whatever its times say", () => {
  const { run, opened } = setUp(FILES);
  run(["fmt", "--check"], { later: -MINUTE });
  run(["fmt", "--check"]);
  expect(opened()).toEqual(Object.keys(FILES));
});

test("a change that keeps the size and the time of writing is seen", () => {
  const { box, run } = setUp({ BUILD: "f(1)\n" });
  const backdate = () => fs.utimesSync(box.path("BUILD"), 1000, 1000);
  backdate();
  expect(run(["fmt", "--check"]).status).toBe(0);
  box.write("BUILD", "f( )\n");
  backdate();
  expect(run(["fmt", "--check"]).status).toBe(1);
});

test("bytes that are not UTF-8 are told apart", () => {
  const { box, run } = setUp({ BUILD: 'x = "\uDC80" + y\n' });
  run(["lint"]);
  box.write("BUILD", 'x = "\uDC81" + y\n');
  expect(run(["lint"])).toEqual(run(["lint", "--no-cache"]));
});

test("a rule that prints does so in every run", () => {
  const settings = '{"customRules": {"own": "own.star"}}';
  const { run } = setUp({
    "own.star": "def check(file):\n    print(file.path)\n",
    ".starlarkrc.json": settings,
  });
  const first = run(["lint"]);
  expect(first.stderr).toContain('own: "MODULE.bazel"');
  expect(run(["lint"])).toEqual(first);
});

test("another build of larkit does not use the results", () => {
  const { home, run, opened } = setUp(FILES);
  fs.cpSync(join(LARKIT, ".."), home.path("dist"), {
    recursive: true,
    filter: (path) => /dist$|larkit.js|-fmt/.test(path),
  });
  const program = home.path("dist/larkit.js");
  run(["fmt", "--check"]);
  run(["fmt", "--check"], { program });
  expect(opened()).toEqual([]);
  fs.appendFileSync(home.path("dist/command-fmt.js"), "\n;");
  run(["fmt", "--check"], { program });
  expect(opened()).toEqual(Object.keys(FILES));
});

const rewrite = (how) => (path) => fs.writeFileSync(path, how(fs.readFileSync(path, "latin1")), "latin1");

test.each([
  ["is empty", rewrite(() => "")],
  ["is cut short", rewrite((text) => text.slice(0, -20))],
  ["says something else", rewrite((text) => text.replace(/"result":\{.*?\}\}/, '"result":null'))],
  ["others may write", (path) => fs.chmodSync(path, 0o666)],
  ["is a folder", (path) => (fs.rmSync(path), fs.mkdirSync(path))],
  [
    "lies in no folder",
    (path) => (fs.rmSync(join(path, ".."), { recursive: true }), fs.writeFileSync(join(path, ".."), "")),
  ],
])("a cache that %s is an empty one", (_, damage) => {
  const { run, opened, stored } = setUp(FILES);
  const first = run(["fmt", "--check"]);
  damage(stored()[0]);
  expect(run(["fmt", "--check"])).toEqual(first);
  expect(opened()).toEqual(Object.keys(FILES));
});

test("a full disk leaves no part of a file, and the run succeeds", () => {
  const { box, cache, stored } = setUp({ BUILD: "" });
  const { status } = box.shell("trap '' XFSZ; ulimit -f 0; larkit fmt --check", {
    env: { LARKIT_CACHE_DIR: cache },
  });
  expect([status, stored()]).toEqual([0, []]);
});

test("runs at the same time leave one sound file", () => {
  const { box, cache, run, stored } = setUp(FILES);
  const script = "for n in 1 2 3 4; do larkit lint -q | cksum & done; wait";
  const { stdout } = box.shell(script, { env: { LARKIT_CACHE_DIR: cache } });
  expect(new Set(stdout.trim().split("\n")).size).toBe(1);
  expect(stored()).toHaveLength(1);
  expect(run(["lint"])).toEqual(run(["lint", "--no-cache"]));
});

test("the flag and the variable turn the cache off", () => {
  const { run, stored } = setUp(FILES);
  run(["check", "--no-cache"]);
  run(["fmt", "--check"], { env: { LARKIT_NO_CACHE: "1" } });
  expect(run(["--no-cache", "-mode=check", "-r", "."], { program: LARKIT_BUILDIFIER }).status).toBe(4);
  expect(stored()).toEqual([]);
});

test("no cache is kept in the checkout, nor behind a link to it", () => {
  const { box, home, run } = setUp(FILES);
  fs.symlinkSync(box.root, home.path("link"));
  for (const LARKIT_CACHE_DIR of [".cache", home.path("link/.cache")])
    expect(run(["lint"], { env: { LARKIT_CACHE_DIR } }).stderr).toContain(
      "LARKIT_CACHE_DIR lies in the checkout",
    );
  run(["lint"], { env: { LARKIT_CACHE_DIR: "", XDG_CACHE_HOME: box.path(".cache") } });
  expect(fs.existsSync(box.path(".cache"))).toBe(false);
});

test("by default the cache is in the user's cache folder", () => {
  const { home, run } = setUp(FILES);
  run(["lint"], { env: { LARKIT_CACHE_DIR: "", XDG_CACHE_HOME: home.path("xdg") } });
  expect(fs.readdirSync(home.path("xdg/larkit"))).toHaveLength(1);
});

test("old files and old entries are removed, and the user's own files stay", () => {
  const { box, home, run, stored } = setUp(FILES);
  run(["fmt", "--check"]);
  const [old] = stored();
  home.write("cache/notes.txt", "");
  fs.rmSync(box.path("c/BUILD"));
  run(["fmt", "--check"], { later: 40 * DAY });
  expect(fs.readFileSync(old, "utf8")).not.toContain("c/BUILD");
  for (const path of stored()) fs.utimesSync(path, 1000, 1000);
  run(["lint"]);
  expect(stored()).toHaveLength(2);
  expect(stored()).toContain(home.path("cache/notes.txt"));
  expect(stored()).not.toContain(old);
});
