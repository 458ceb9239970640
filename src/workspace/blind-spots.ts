import { reach } from "./graph/algorithms";
import type { Package } from "./graph/package";
import type { Inputs } from "./inputs";
import type { Repository } from "./repositories/repository";
import type { LoadedWorkspace } from "./workspace";

/** What the answer to the current question could not see. */
export interface BlindSpots {
  /** These were needed and are not on disk. */
  readonly repositories: readonly string[];
  /** These packages may have more targets than those known. */
  readonly partialPackages: readonly string[];
}

export function blindSpotsOf(workspace: LoadedWorkspace): BlindSpots {
  // One that Bazel could not make either is an error, and no blind spot.
  const repositories = unseenRepositoriesOf(workspace).filter(({ facts }) => !facts.contents.problem);
  return {
    repositories: Array.from(repositories, ({ name }) => `@${name}`).sort(),
    partialPackages: partialPackagesOf(workspace)
      .map(({ id }) => id.text)
      .sort(),
  };
}

export function unseenRepositoriesOf(workspace: LoadedWorkspace): Repository[] {
  return [...new Set(inputsOfAnswer(workspace).flatMap(({ unseen }) => [...unseen]))];
}

/** A model's packages are left out, since their repository is named as a whole. */
export function partialPackagesOf({ question }: LoadedWorkspace): Package[] {
  return [...question.packages].filter(({ id, isPartial }) => isPartial && id.repository.facts.isSeen);
}

/** The paths that the answer wanted, and that are out of sight. */
export function hiddenPathsOf(workspace: LoadedWorkspace): string[] {
  return [...workspace.setup.hidden, ...inputsOfAnswer(workspace).flatMap(({ hidden }) => hidden)];
}

function inputsOfAnswer({ question }: LoadedWorkspace): Inputs[] {
  const roots = [question, ...Array.from(question.packages, ({ inputs }) => inputs)];
  return [...reach<Inputs>(roots, ({ uses }) => [...uses])];
}
