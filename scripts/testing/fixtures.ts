import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "../../src/text/encoding";
import { PROJECT_ROOT } from "../reference";

export function readFixture(path: string): string {
  return decode(readFileSync(join(PROJECT_ROOT, "fixtures", path)));
}

export function fixtureNames(folder: string): string[] {
  const entries = readdirSync(join(PROJECT_ROOT, "fixtures", folder), { withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map(({ name }) => `${folder}/${name}`);
}

/** Each input of a folder, with the text of the `.formatted` file beside it. */
export function formatFixtures(folder: string): { path: string; text: string; formatted: string }[] {
  const inputs = fixtureNames(folder).filter((path) => !path.endsWith(".formatted"));
  return inputs.map((path) => ({
    path,
    text: readFixture(path),
    formatted: readFixture(`${path}.formatted`),
  }));
}
