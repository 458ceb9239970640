/** Puts the Starlark files of `src/workspace/repositories/models/` into a module, so that the bundles hold them. */
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";

const MODELS = "src/workspace/repositories/models";

export function generateModels(): void {
  const filesOf = (root: string): [string, string][] =>
    readdirSync(root, { recursive: true, encoding: "utf8" })
      .filter((path) => statSync(join(root, path)).isFile())
      .sort()
      .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(root, path), "utf8")]);
  const models = readdirSync(MODELS).map(
    (name) => [name, Object.fromEntries(filesOf(join(MODELS, name)))] as const,
  );
  writeFileSync(
    `${MODELS}.generated.ts`,
    `export const MODEL_FILES: Readonly<Record<string, Readonly<Record<string, string>>>> = ${JSON.stringify(Object.fromEntries(models), null, 2)};\n`,
  );
}
