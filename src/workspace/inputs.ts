/** What each part of a loaded workspace rests on, so that a change drops just the parts that it touches. */
import type { FileTree } from "../files/file-tree";
import { Reads, type Read } from "../files/reads";
import { remember } from "../text/remember";
import type { Package } from "./graph/package";
import type { Repository } from "./repositories/repository";

/** The inputs of one package, of one .bzl file, or of the workspace's setup. */
export class Inputs extends Reads {
  /** These are the inputs of the files that it loads. */
  readonly uses = new Set<Inputs>();
  /** These repositories were needed, and are neither on disk nor modelled that far. */
  readonly unseen = new Set<Repository>();
}

/** What one question to the workspace has touched. Its answer is not kept, so most of what it reads is not either. */
export class Question extends Inputs {
  readonly packages = new Set<Package>();

  override add(read: Read): void {
    if (read.asked === "hidden" && read.answer) super.add(read);
  }

  override addEntry(): void {
    // No entry is out of sight by itself.
  }
}

/**
 * Gives the test of whether some inputs, or any that they use, are different in a tree. A caller who knows that just the
 * texts of some files differ passes those as `retyped`, which spares the tree most questions.
 */
export function changedIn(tree: FileTree, retyped?: ReadonlySet<string>): (inputs: Inputs) => boolean {
  return changedBy(
    (inputs) => (!retyped || inputs.hasReadAny(retyped)) && inputs.firstChangeIn(tree) !== undefined,
  );
}

/** Extends a test of some inputs' own reads to all the inputs that they use. */
export function changedBy(differs: (inputs: Inputs) => boolean): (inputs: Inputs) => boolean {
  const verdicts = new Map<Inputs, boolean>();
  const isUsedChanged = (inputs: Inputs): boolean => remember(verdicts, inputs, () => hasChanged(inputs));
  const hasChanged = (inputs: Inputs): boolean => {
    if (differs(inputs)) return true;
    for (const used of inputs.uses) if (isUsedChanged(used)) return true;
    return false;
  };
  return hasChanged;
}
