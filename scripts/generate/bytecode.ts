/** Runs the commonest commands on the sample workspace, changing nothing, and saves the bytecode that this took. */
import { resolve } from "node:path";
import { bundleOf } from "../../src/cli/command-list";
import type { Program } from "../../src/cli/launch";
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

async function saveAll(): Promise<void> {
  process.chdir("fixtures/workspace");
  for (const [name, args] of RUNS) {
    const bundle = new Bundle(name, DIST);
    await (bundle.run() as Program).main(args);
    bundle.saveBytecode();
  }
}

void saveAll();
