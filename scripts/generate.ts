/** Writes the generated files that are committed. With --check, fails if one is stale instead. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { catalogPages, documentedRules } from "./generate/catalog";
import { openProject } from "./generate/project";
import { readRuleDocs } from "./generate/rule-docs";
import { settingsSchema } from "./generate/schema";

const project = openProject();
const rules = documentedRules(readRuleDocs(project));
const files = new Map([["starlarkrc.schema.json", settingsSchema(project, rules)], ...catalogPages(rules)]);

mkdirSync("rules-catalog", { recursive: true });
for (const path of new Set([
  ...files.keys(),
  ...readdirSync("rules-catalog").map((name) => `rules-catalog/${name}`),
])) {
  const text = files.get(path);
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  if (process.argv.includes("--check")) {
    console.error(`${path} is stale; run \`npm run generate\``);
    process.exitCode = 1;
  } else if (text === undefined) {
    rmSync(path);
  } else {
    writeFileSync(path, text);
  }
}
