/**
 * Compares `larkit doc` with the pages that Stardoc made for bazel-skylib: their symbols, parameters, defaults and
 * mandatory marks, in order. The repository's docs/BUILD says which file each page is for. Usage: DIR
 */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { outermostCalls, stringKeyword } from "../src/syntax/calls";
import { parseSource } from "../src/syntax/parse";
import { Source } from "../src/text/source";
import { LARKIT } from "./reference";

const [folder] = process.argv.slice(2);
if (folder === undefined) {
  console.error("usage: npm run compare:docs -- DIR");
  process.exit(2);
}

const pathOf = (label: string): string => label.replace(/^\/\/:?/, "").replace(":", "/");

/** A line for each heading, and for each row of a table without its description and its type. */
function factsOf(page: string): string[] {
  const facts = page.matchAll(/^<a id="([^"]+)"><\/a>$|^\| <a id="([^"]+)"><\/a>(.*)\|$/gm);
  return Array.from(facts, ([, symbol, parameter = "", row = ""]) => {
    if (symbol !== undefined) return `symbol ${symbol}`;
    const cells = row.split(/(?<!\\)\|/).map((cell) => cell.trim());
    return ["parameter", parameter, ...cells.slice(cells.length > 3 ? 3 : 2)].join(" ").trim();
  });
}

const build = join(folder, "docs", "BUILD");
const { root } = parseSource(new Source(build, readFileSync(build, "utf8")));
const pairs = outermostCalls(root).flatMap((call) => {
  const [library, page] = [stringKeyword(call, "bzl_library_target"), stringKeyword(call, "out_label")];
  return library && page ? { file: `${pathOf(library)}.bzl`, page: pathOf(page) } : [];
});

const agreed: string[] = [];
const expected: string[] = [];
let samePages = 0;
for (const { file, page } of pairs) {
  const theirs = factsOf(readFileSync(join(folder, page), "utf8"));
  const run = spawnSync(process.execPath, [LARKIT, "doc", file], { cwd: folder, encoding: "utf8" });
  const ours = factsOf(run.stdout);
  expected.push(...theirs);
  agreed.push(...theirs.filter((fact) => ours.includes(fact)));
  if (theirs.length === 0) console.log(`${page}: it lists no symbol, so there is nothing to compare with`);
  else if (run.status === 0 && ours.join("\n") === theirs.join("\n")) samePages++;
  else {
    console.log(`${page} differs from the page of ${file}\n${run.stderr}`.trimEnd());
    for (const fact of theirs) if (!ours.includes(fact)) console.log(`  only Stardoc: ${fact}`);
    for (const fact of ours) if (!theirs.includes(fact)) console.log(`  only larkit:  ${fact}`);
  }
}

for (const name of readdirSync(join(folder, "docs")))
  if (name.endsWith(".md") && !pairs.some(({ page }) => page === `docs/${name}`))
    console.log(`docs/${name} is not compared: docs/BUILD names no file for it`);
for (const kind of ["symbol", "parameter"]) {
  const count = (facts: readonly string[]): number => facts.filter((fact) => fact.startsWith(kind)).length;
  console.log(`${count(agreed)} of ${count(expected)} ${kind}s agree`);
}
console.log(`${samePages} of ${pairs.length} pages list the same, in the same order`);
if (samePages < pairs.length || pairs.length === 0) process.exitCode = 1;
