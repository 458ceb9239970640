import { discover } from "../src/host/discover";
import { Project } from "../src/host/project-files";

/** The files that `larkit fmt` would work on in these folders. */
export function starlarkFilesIn(folders: readonly string[]): string[] {
  const { files, failures } = discover(new Project(), folders);
  if (failures[0]) throw failures[0];
  return files.map(({ path }) => path);
}
