/** Runs the commonest commands on the sample workspace, changing nothing, and saves the bytecode that this took. */
import { resolve } from "node:path";
import { bundleOf } from "../../src/cli/command-list";
import type { Program } from "../../src/cli/launch";
import { treeOfTexts } from "../../src/files/overlay";
import { Bundle } from "../../src/host/bundles";

const DIST = resolve("dist");

const RUNS = new Map([
  [bundleOf("fmt"), ["--check"]],
  [bundleOf("lint"), []],
  [bundleOf("check"), []],
  [bundleOf("edit"), ["--diff", "add deps //base", "//lib:all"]],
  [bundleOf("query"), ["deps(//...)"]],
  [bundleOf("verify"), []],
  ["buildifier", ["-mode=check", "-r", "."]],
  ["buildozer", ["-stdout", "add deps //base", "//lib:all"]],
]);

const MODULE = `module(name = "a")
bazel_dep(name = "b", version = "1")
tools = use_extension("//:c.bzl", "c")
tools.tag(items = ["d"], table = {"e": True})
use_repo(tools, "f")
`;

async function saveAll(): Promise<void> {
  process.chdir("fixtures/workspace");
  for (const [name, args] of RUNS) {
    const bundle = new Bundle(name, DIST);
    await (bundle.run() as Program).main(args);
    bundle.saveBytecode();
  }
  const bundle = new Bundle("declarations", DIST);
  const { declarationsIn } = bundle.run() as typeof import("../../src/project/declarations-bundle");
  declarationsIn(treeOfTexts({ "MODULE.bazel": MODULE }));
  bundle.saveBytecode();
}

void saveAll();
