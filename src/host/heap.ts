/** Node's heap, as a budget watches it. Most runs are over before they ask, and so never load `node:v8`. */
import type { Heap } from "../starlark/budget";
import { loadOnDemand } from "./on-demand";

/** V8 gives up when four fifths of the old generation are in use, and collections free little. */
const SAFE_SHARE = 0.75;
/** The heap's limit includes the young generation, which holds nothing for long. */
const YOUNG_BYTES = 48 * 2 ** 20;

let engine: typeof import("node:v8") | undefined;
let collect: (() => void) | undefined;

function v8(): typeof import("node:v8") {
  return (engine ??= loadOnDemand("node:v8") as typeof import("node:v8"));
}

export const HEAP: Heap = {
  size: () => v8().getHeapStatistics().used_heap_size,
  safeSize() {
    const limit = v8().getHeapStatistics().heap_size_limit;
    return Math.floor(SAFE_SHARE * Math.max(limit - YOUNG_BYTES, limit / 4));
  },
  collectGarbage() {
    if (!collect) {
      // Only a context that is made after the flag is set has the function.
      v8().setFlagsFromString("--expose-gc");
      collect = (loadOnDemand("node:vm") as typeof import("node:vm")).runInNewContext("gc") as () => void;
    }
    collect();
  },
};
