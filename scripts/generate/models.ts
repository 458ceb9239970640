/** Writes the index of `models/`, so that a run reads only the models that it uses. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Source } from "../../src/text/source";
import { MANIFEST_FILE, readManifest } from "../../src/workspace/models/manifest";

export function generateModels(): void {
  const entries = readdirSync("models")
    .sort()
    .map((name) => {
      const path = `models/${name}/${MANIFEST_FILE}`;
      const { names, madeBy } = readManifest(new Source(path, readFileSync(path, "utf8")));
      return [name, { names, madeBy }] as const;
    });
  writeFileSync(
    "src/workspace/models/model-index.generated.ts",
    `import type { Manifest } from "./manifest";

export const MODEL_INDEX: Readonly<Record<string, Pick<Manifest, "names" | "madeBy">>> = ${JSON.stringify(Object.fromEntries(entries), null, 2)};
`,
  );
}
