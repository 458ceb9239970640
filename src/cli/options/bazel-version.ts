/** The option that chooses a version of Bazel. The project takes it, so it holds for every workspace of a run. */
import { versionProblem } from "../../bazel/version-names";
import { Failure } from "../../host/failure";

export const VERSION_OPTION = {
  "bazel-version": {
    value: "VERSION",
    help: "Load as this version of Bazel does, and not as the one in .bazelversion",
  },
} as const;

export function bazelVersionFrom(values: Readonly<Record<string, unknown>>): string | undefined {
  const name = values["bazel-version"];
  if (typeof name !== "string") return undefined;
  const problem = versionProblem(name);
  if (problem !== undefined) throw new Failure(problem);
  return name;
}
