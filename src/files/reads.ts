/**
 * The record of what some work asked of a file tree, with the answers that it got. Work that depends on nothing else
 * gives the same result in any tree that gives the same answers, so its result can be kept.
 */
import type { Source } from "../text/source";
import { entryOf, joinPath, type EntryKind, type FileTree } from "./file-tree";

type Listing = ReadonlyMap<string, EntryKind>;

export type Read =
  | { readonly asked: "text"; readonly path: string; readonly answer: Source | null }
  | { readonly asked: "listing"; readonly path: string; readonly answer: Listing | null }
  | {
      readonly asked: "entry";
      readonly path: string;
      readonly name: string;
      readonly answer: EntryKind | undefined;
    }
  | { readonly asked: "realPath"; readonly path: string; readonly answer: string | undefined }
  | { readonly asked: "hidden"; readonly path: string; readonly answer: boolean };

const RECENT = 8;

export class Reads {
  private readonly reads: Read[] = [];
  /** Reading this file threw, as it does for one that is too large. Work that went on after that holds in no tree. */
  unreadable: string | undefined = undefined;

  /** The files whose text was asked for, whether they exist or not. */
  get files(): string[] {
    return this.reads.filter(({ asked }) => asked === "text").map(({ path }) => path);
  }

  /** The folders that were listed, whether they exist or not. */
  get listings(): string[] {
    return this.reads.filter(({ asked }) => asked === "listing").map(({ path }) => path);
  }

  /** The paths that were wanted, and are out of sight. */
  get hidden(): string[] {
    return this.reads.filter(({ asked, answer }) => asked === "hidden" && answer).map(({ path }) => path);
  }

  add(read: Read): void {
    this.reads.push(read);
  }

  /** A package asks about the same entries for each of its labels, so one that is among the last few is not kept again. */
  addEntry(path: string, name: string, answer: EntryKind | undefined): void {
    const { reads } = this;
    for (let at = Math.max(0, reads.length - RECENT); at < reads.length; at++) {
      const read = reads[at];
      if (read?.asked === "entry" && read.name === name && read.path === path) return;
    }
    reads.push({ asked: "entry", path, name, answer });
  }

  hasReadAny(paths: ReadonlySet<string>): boolean {
    for (const { asked, path } of this.reads) if (asked === "text" && paths.has(path)) return true;
    return false;
  }

  /** The first path of which a tree says something else, if there is one. */
  firstChangeIn(tree: FileTree): string | undefined {
    if (this.unreadable !== undefined) return this.unreadable;
    const changed = this.reads.find((read) => !holds(read, tree));
    return changed?.asked === "entry" ? joinPath(changed.path, changed.name) : changed?.path;
  }
}

/** A tree that notes each question in the record that is current. */
export class RecordingTree<Record extends Reads> implements FileTree {
  constructor(
    public tree: FileTree,
    public current: Record,
  ) {}

  /** Does some work with another record. */
  into<Result>(record: Record, work: () => Result): Result {
    const outer = this.current;
    this.current = record;
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }

  read(path: string): Source | null {
    let answer: Source | null;
    try {
      answer = this.tree.read(path);
    } catch (error) {
      this.current.unreadable = path;
      throw error;
    }
    this.current.add({ asked: "text", path, answer });
    if (!answer) this.isHidden(path);
    return answer;
  }

  list(path: string): Listing | null {
    const answer = this.tree.list(path);
    this.current.add({ asked: "listing", path, answer });
    if (!answer) this.isHidden(path);
    return answer;
  }

  entry(path: string, name: string): EntryKind | undefined {
    const answer = entryOf(this.tree, path, name);
    this.current.addEntry(path, name, answer);
    if (!answer && name === ".") this.isHidden(path);
    return answer;
  }

  realPath(path: string): string | undefined {
    const answer = this.tree.realPath?.(path);
    this.current.add({ asked: "realPath", path, answer });
    return answer;
  }

  isHidden(path: string): boolean {
    const answer = this.tree.isHidden?.(path) === true;
    this.current.add({ asked: "hidden", path, answer });
    return answer;
  }

  introduce(path: string, by: Source | null): void {
    this.tree.introduce?.(path, by);
  }
}

function holds(read: Read, tree: FileTree): boolean {
  switch (read.asked) {
    case "text":
      return tree.read(read.path)?.text === read.answer?.text;
    case "listing":
      return areEqual(tree.list(read.path), read.answer);
    case "entry":
      return entryOf(tree, read.path, read.name) === read.answer;
    case "realPath":
      return tree.realPath?.(read.path) === read.answer;
    case "hidden":
      return (tree.isHidden?.(read.path) === true) === read.answer;
  }
}

function areEqual(a: Listing | null, b: Listing | null): boolean {
  if (a === b) return true;
  if (!a || a.size !== b?.size) return false;
  for (const [name, kind] of a) if (b.get(name) !== kind) return false;
  return true;
}
