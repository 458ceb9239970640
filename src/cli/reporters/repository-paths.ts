import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Project } from "../../project/project";

export type FromRoot = (path: string) => string;

/**
 * A hosting service looks for a report's paths in the repository, wherever the run was started. This gives the function
 * that turns a path as messages show it into one from the repository's root, with forward slashes. Outside a
 * repository, paths start at the current folder.
 */
export function repositoryPaths({ checkout }: Project): FromRoot {
  const here = checkout.start;
  // GitHub's checkout has no .git where the runner has no git.
  const workspace = process.env["GITHUB_WORKSPACE"];
  const root = here.nearest((folder) => folder.isRepositoryRoot || folder.path === workspace) ?? here;
  return (path) => {
    if (/^<[^/]*>$/.test(path)) return path;
    const inner = relative(root.path, resolve(path));
    const isOutside = inner.startsWith(`..${sep}`) || isAbsolute(inner);
    return (isOutside && isAbsolute(path) ? path : inner).replaceAll(sep, "/");
  };
}
