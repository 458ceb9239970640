import type { FileTree } from "../files/file-tree";
import { Bundle } from "../host/bundles";
import type { Declarations } from "../workspace/repositories/declarations";

type Evaluator = typeof import("./declarations-bundle");

let evaluator: Evaluator | undefined;

/**
 * What the MODULE.bazel, WORKSPACE and REPO.bazel at the root of a tree declare, for a command that loads no package.
 * It needs the evaluator, which is a bundle of its own that most runs never load.
 */
export function declarationsIn(files: FileTree): Declarations {
  evaluator ??= new Bundle("declarations").run() as Evaluator;
  return evaluator.declarationsIn(files);
}
