import { createRequire } from "node:module";

/** Loads a dependency that most runs do not need. Each would add milliseconds to every start in a hook. */
export function loadOnDemand(name: string): unknown {
  return createRequire(__filename)(name);
}

/** The parts of linting that need the evaluator are a bundle of their own. */
export function loadLintExtras(): typeof import("./lint-extras") {
  return loadOnDemand("./lint-extras.js") as typeof import("./lint-extras");
}

export function childProcess(): typeof import("node:child_process") {
  return loadOnDemand("node:child_process") as typeof import("node:child_process");
}
