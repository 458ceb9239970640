/** Reasons why a target was not checked in full. The summary counts targets by these very words. */
export const Gap = {
  Condition: "a condition cannot be decided",
  Files: "the files of a dependency are not known",
  Providers: "the providers of a dependency are not known",
  Repository: "it depends on a repository that is not on disk",
  Implementation: "its implementation is in a repository that is not on disk",
  Transition: "it has a transition",
  Aspects: "it uses aspects",
  ToolchainVariables: "it uses the variables of a toolchain",
  Error: "it, or a dependency, has an error",
  UnknownValue: "an attribute has an unknown value",
} as const;
