import { discover } from "../src/project/discover";
import { Project } from "../src/project/project";

/** The files that `larkit fmt` would work on in these folders. */
export function starlarkFilesIn(folders: readonly string[]): string[] {
  const { files, failures } = discover(new Project(), folders);
  if (failures[0]) throw failures[0];
  return files.map(({ path }) => path);
}
