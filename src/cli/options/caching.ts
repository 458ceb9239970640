import { isSwitchedOn } from "../../host/environment";

/** The switch that makes a run do all its work itself. */
export const NO_CACHE_OPTION = {
  "no-cache": { help: "Reuse nothing from earlier runs, as with LARKIT_NO_CACHE=1" },
} as const;

/** Whether a run may reuse earlier work, from the cache or from a server. */
export function mayReuse(hasNoCacheFlag: boolean): boolean {
  return !hasNoCacheFlag && !isSwitchedOn("LARKIT_NO_CACHE");
}
