import type { Change } from "../files/overlay";
import type { DiskTree } from "../host/disk/disk-tree";
import { fromHere, liesIn } from "../host/disk/folders";
import { Failure } from "../host/failure";
import { History } from "../host/git/changes";
import { Source } from "../text/source";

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
