import { Finder } from "../src/host/discover";

/** The files that `larkit fmt` would work on in these folders. */
export function starlarkFilesIn(folders: readonly string[]): string[] {
  const { files, failures } = new Finder(undefined).discover(folders);
  if (failures[0]) throw failures[0];
  return files.map(({ path }) => path);
}
