/** Runs what hooks run on the sample workspace, changing nothing, and saves the bytecode that this took. */
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { bundleOf } from "../../src/cli/command-list";
import type { Program } from "../../src/cli/launch";
import { Bundle } from "../../src/host/bundles";

const SAMPLE = "fixtures/workspace";

const RUNS = new Map([
  [bundleOf("fmt"), ["--check", SAMPLE]],
  [bundleOf("lint"), [SAMPLE]],
  [bundleOf("check"), [SAMPLE]],
  ["buildifier", ["-mode=check", "-lint=warn", "-r", SAMPLE]],
]);

async function saveAll(): Promise<void> {
  for (const [name, args] of RUNS) {
    const bundle = new Bundle(name, resolve("dist"));
    await (bundle.run() as Program).main(args);
    writeFileSync(bundle.bytecodePath, bundle.script.createCachedData());
  }
}

void saveAll();
