import { createRequire } from "node:module";

/** Loads a dependency that most runs do not need. Each would add milliseconds to every start in a hook. */
export function loadOnDemand(name: string): unknown {
  return createRequire(__filename)(name);
}
