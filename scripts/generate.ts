/** Writes the generated files that are committed. With --check, fails if one is stale instead. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { openProject } from "./generate/project";
import { settingsSchema } from "./generate/schema";

const files = new Map([["starlarkrc.schema.json", settingsSchema(openProject())]]);

for (const [path, text] of files) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  if (process.argv.includes("--check")) {
    console.error(`${path} is stale; run \`npm run generate\``);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
  }
}
