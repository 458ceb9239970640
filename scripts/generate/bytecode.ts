/** Runs the commonest commands on our own Starlark files, changing nothing, and saves the bytecode that this took. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { bundleOf } from "../../src/cli/command-list";
import type { Program } from "../../src/cli/launch";
import { treeOfTexts } from "../../src/files/overlay";
import { Bundle } from "../../src/host/bundles";
import { tuneCompiler } from "../../src/host/tune-compiler";

const DIST = resolve("dist");

/** Between them, these have most of what real files do. The first is the sample workspace. */
const FOLDERS = [".", "../format", "../../models"];
const RUNS = new Map([
  [bundleOf("fmt"), [["--check", ...FOLDERS]]],
  [bundleOf("lint"), [FOLDERS]],
  [bundleOf("check"), [FOLDERS]],
  [
    bundleOf("edit"),
    [
      ["--diff", "add deps //base", "//lib:all"],
      ["--stdout", "add deps //base", "//...:%cc_library"],
    ],
  ],
  [bundleOf("query"), [["deps(//...)"]]],
  [bundleOf("verify"), [[]]],
  ["buildifier", [["-mode=check", "-r", ...FOLDERS]]],
  [
    "buildozer",
    [
      ["-stdout", "add deps //base", "//lib:all"],
      ["-stdout", "add deps //base", "//...:%cc_library"],
    ],
  ],
]);

const MODULE = `module(name = "a")
bazel_dep(name = "b", version = "1")
tools = use_extension("//:c.bzl", "c")
tools.tag(items = ["d"], table = {"e": True})
use_repo(tools, "f")
`;

async function saveCommands(): Promise<void> {
  process.chdir("fixtures/workspace");
  const cache = mkdtempSync(join(tmpdir(), "larkit-build-"));
  Object.assign(process.env, { LARKIT_CACHE_DIR: cache, LARKIT_NO_CACHE: "" });
  try {
    for (const [name, runs] of RUNS) {
      const bundle = new Bundle(name, DIST);
      const { main } = bundle.run() as Program;
      // The second round reads the cache that the first wrote.
      for (const args of [...runs, ...runs]) await main(args);
      bundle.saveBytecode();
    }
  } finally {
    rmSync(cache, { recursive: true });
  }
}

function saveDeclarations(): void {
  const bundle = new Bundle("declarations", DIST);
  const { declarationsIn } = bundle.run() as typeof import("../../src/project/declarations-bundle");
  declarationsIn(treeOfTexts({ "MODULE.bazel": MODULE, "REPO.bazel": 'ignore_directories(["a"])' }));
  bundle.saveBytecode();
}

// This one bundle is also loaded after the compiler is tuned, and needs bytecode for both cases.
if (process.argv.includes("--tuned")) tuneCompiler([]);
saveDeclarations();
if (!process.argv.includes("--tuned")) void saveCommands();
