import type { LoadedWorkspace } from "./workspace";

/** What an answer could not see, of all that has been loaded. */
export interface BlindSpots {
  /** Those that were needed and are not on disk. */
  readonly repositories: readonly string[];
  /** The packages that may have more targets than those known. */
  readonly partialPackages: readonly string[];
}

export function blindSpotsOf({ unseenRepositories, loadedPackages }: LoadedWorkspace): BlindSpots {
  const partial = loadedPackages.filter(({ id, isPartial }) => isPartial && id.repository.facts.files);
  return {
    repositories: Array.from(unseenRepositories, ({ name }) => `@${name}`).sort(),
    partialPackages: partial.map(({ id }) => id.text).sort(),
  };
}
