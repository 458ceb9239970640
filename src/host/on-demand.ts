import { createRequire } from "node:module";

/** Loads a dependency that most runs do not need. Each would add milliseconds to every start in a hook. */
export function loadOnDemand(name: string): unknown {
  return createRequire(__filename)(name);
}

export function childProcess(): typeof import("node:child_process") {
  return loadOnDemand("node:child_process") as typeof import("node:child_process");
}
