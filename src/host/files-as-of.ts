import type { Change } from "../text/overlay";
import { Source } from "../text/source";
import type { DiskTree } from "./disk-tree";
import { Failure } from "./failure";
import { fromHere, liesIn } from "./folders";
import { History } from "./git/changes";

/** The files of a tree that were different at a revision, each with what it held then. */
export function filesAsOf(revision: string, files: DiskTree): Map<string, Change> {
  const { checkout, root } = files;
  const history = new History(checkout, checkout.folders.at(root));
  const changes = history.changesSince(history.commitOf(revision));
  const unknown = changes.emptySubmodules.find((path) => liesIn(root, path));
  if (unknown !== undefined)
    throw new Failure(
      `the submodule ${fromHere(unknown)} has changed, and is not checked out; run \`git submodule update --init\``,
    );
  const earlier = new Map<string, Change>();
  for (const [absolute, textOf] of changes.files) {
    if (!liesIn(root, absolute)) continue;
    const path = files.pathOf(absolute);
    const read = (): Source | null => {
      const text = textOf?.() ?? null;
      return text === null ? null : new Source(`${revision}:${path}`, text);
    };
    earlier.set(path, textOf && read);
  }
  return earlier;
}
