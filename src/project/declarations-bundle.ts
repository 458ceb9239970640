/** The entry point of the bundle that `declarations.ts` loads. */
import type { FileTree } from "../files/file-tree";
import { HEAP } from "../host/heap";
import { Budget } from "../starlark/budget";
import { Declarations } from "../workspace/repositories/declarations";

/** Real files take a few thousand steps. One that passes this limit gives the facts that it has declared by then. */
const MOST_STEPS = 20_000_000;

export function declarationsIn(files: FileTree): Declarations {
  const budget = new Budget({ limits: { steps: MOST_STEPS }, heap: HEAP });
  return new Declarations(files, { budget, usesWorkspace: true, isTolerant: true });
}
