/**
 * Reads the releases of real rule sets with larkit's evaluator, and writes each model's `symbols.json`.
 *
 *     npm run take-models -- CLONES [MODEL...]
 *
 * CLONES holds a git directory for each manifest's `source.repository`, at OWNER+NAME/repo or OWNER/NAME. In its place
 * there may be a folder of unpacked releases, each named by its version. Rule sets that build on others are read against
 * those others' models, so take those first.
 */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Source } from "../src/text/source";
import { SYMBOLS_FILE } from "../src/workspace/models/descriptions";
import { MANIFEST_FILE, readManifest } from "../src/workspace/models/manifest";
import { symbolsText } from "./models/symbols-text";
import { takeSymbols, type ModelSource } from "./models/take-symbols";

const [clones, ...chosen] = process.argv.slice(2);
if (clones === undefined) throw new Error("usage: take-models.ts CLONES [MODEL...]");
for (const name of chosen.length > 0 ? chosen : readdirSync("models")) {
  const path = `models/${name}/${MANIFEST_FILE}`;
  const manifest = readManifest(new Source(path, readFileSync(path, "utf8")));
  if (!manifest.source) continue;
  const { symbols, unread } = takeSymbols(clones, manifest, manifest.source as ModelSource);
  writeFileSync(`models/${name}/${SYMBOLS_FILE}`, symbolsText(symbols));
  console.log(
    `${name}: ${Object.keys(symbols.symbols).length} symbols of ${symbols.versions.length} releases`,
  );
  for (const [reason, versions] of unread) console.log(`  not read in ${versions.join(" ")}: ${reason}`);
}
