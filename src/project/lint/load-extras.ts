import { loadOnDemand } from "../../host/on-demand";

/** The parts of linting that need the evaluator are a bundle of their own. */
export function loadLintExtras(): typeof import("./lint-extras") {
  return loadOnDemand("./lint-extras.js") as typeof import("./lint-extras");
}
