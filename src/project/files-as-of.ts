/** The changes that `affected` starts from: those since a revision, or those of a list. */
import { isAbsolute, resolve } from "node:path";
import { Overlay, type Change } from "../files/overlay";
import type { DiskTree } from "../host/disk/disk-tree";
import { fromHere, liesIn } from "../host/disk/folders";
import { Failure } from "../host/failure";
import { History } from "../host/git/changes";
import { foldersAbove, type FileChanges } from "../query/affected/changed-files";
import { Source } from "../text/source";

export type Baseline =
  /** The working tree is compared with a revision, or with the commit where the branch parted from that. */
  | { readonly revision: string; readonly fromMergeBase: boolean }
  /** These paths have changed in some way. They start at the current folder. */
  | { readonly paths: readonly string[] };

export interface Past extends FileChanges {
  /** The files that were different, each with what it held then. */
  readonly texts: ReadonlyMap<string, Change>;
}

export function filesAsOf(baseline: Baseline, files: DiskTree): Past {
  const spell = (path: string): string =>
    isAbsolute(path) || path.startsWith("..") ? files.pathOf(resolve(files.root, path)) : path;
  if ("revision" in baseline) return { ...since(baseline.revision, baseline.fromMergeBase, files), spell };
  const paths = new Set(baseline.paths.map((path) => files.pathOf(resolve(path))));
  return { paths, withoutPast: paths, earlier: files, texts: new Map(), isUnwatched: () => false, spell };
}

function since(revision: string, fromMergeBase: boolean, files: DiskTree): Omit<Past, "spell"> {
  const { checkout, root } = files;
  const history = new History(checkout, checkout.folders.at(root));
  const changes = history.changesSince(
    fromMergeBase ? history.mergeBaseWith(revision) : history.commitOf(revision),
  );
  const unknown = changes.emptySubmodules.find((path) => liesIn(root, path));
  if (unknown !== undefined)
    throw new Failure(
      `the submodule ${fromHere(unknown)} has changed, and is not checked out; run \`git submodule update --init\``,
    );
  const texts = new Map<string, Change>();
  for (const [absolute, textOf] of changes.files) {
    const path = files.pathOf(absolute);
    const read = (): Source | null => {
      const text = textOf?.() ?? null;
      return text === null ? null : new Source(`${revision}:${path}`, text);
    };
    texts.set(path, textOf && read);
  }
  const pathsOf = (absolute: readonly string[]): Set<string> =>
    new Set(absolute.map((path) => files.pathOf(path)));
  const withoutPast = pathsOf([...changes.emptySubmodules, ...changes.submodulesWithoutPast]);
  const ignored = pathsOf(changes.ignoredPaths());
  // What lies in the store of Nix never changes under one path.
  const isOutOfSight = (path: string): boolean =>
    !liesIn(history.root, path) && !path.startsWith("/nix/store/");
  const isUnwatched = (path: string): boolean =>
    ((isAbsolute(path) || path.startsWith("..")) && isOutOfSight(resolve(root, path))) ||
    (ignored.size > 0 && !texts.has(path) && [path, ...foldersAbove(path)].some((each) => ignored.has(each)));
  const paths = new Set([...texts.keys(), ...withoutPast]);
  return { paths, withoutPast, earlier: new Overlay(files, texts), texts, isUnwatched };
}
