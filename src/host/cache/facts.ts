/** What a job found on the disk, in a form that can be stored and tested again. */
import { entryOf, joinPath, splitPath, type EntryKind } from "../../files/file-tree";
import type { Read } from "../../files/reads";
import { remember } from "../../text/remember";
import type { Checkout } from "../disk/checkout";
import { DiskTree } from "../disk/disk-tree";
import { readSource, type ReadFile } from "../disk/read";
import { stampFrom, stampOf, type Stamp } from "../disk/stamp";
import { digestOf, digestOfShared } from "./digest";

/**
 * `content` asks for the digest of the file at a path, and has no root. The others are a `FileTree`'s questions, about a path
 * below the root, of which `text` here asks only whether there is one.
 */
export type Fact = readonly [
  asked: Read["asked"] | "content",
  root: string,
  path: string,
  answer: string,
  stamp?: Stamp | null,
];

export function contentFact(path: string, text: string, stamp: Stamp | null): Fact {
  return ["content", "", path, digestOf(text), stamp];
}

export function factOfRead(root: string, read: Read): Fact {
  switch (read.asked) {
    case "text":
      return [read.asked, root, read.path, String(read.answer !== null)];
    case "listing":
      return [read.asked, root, read.path, digestOfListing(read.answer)];
    case "entry":
      return [read.asked, root, joinPath(read.path, read.name), String(read.answer)];
    default:
      return [read.asked, root, read.path, String(read.answer)];
  }
}

/** Tests facts against the disk as it now is. */
export class FactChecker {
  private readonly trees = new Map<string, DiskTree>();
  private readonly contents = new Map<string, Fact>();

  /** What it passes over is noted in this checkout, so that must not be the one that the run reports on. */
  constructor(private readonly checkout: Checkout) {}

  /** Gives the fact if it still holds, with a new stamp if its file was only touched. */
  confirm(fact: Fact): Fact | null {
    const [asked, root, path, answer, stamp] = fact;
    try {
      if (asked !== "content") return this.answer(asked, root, path) === answer ? fact : null;
      if (stamp && stamp === stampOf(path)) return fact;
      const now = remember(this.contents, path, () => readContent(path));
      if (now[3] !== answer) return null;
      return now[4] === stamp ? fact : now;
    } catch {
      // The job runs again, and says what is wrong.
      return null;
    }
  }

  private answer(asked: Read["asked"], root: string, path: string): string {
    const tree = remember(this.trees, root, () => new DiskTree(this.checkout, root, false));
    switch (asked) {
      case "text":
        return String(tree.hasText(path));
      case "listing":
        return digestOfListing(tree.list(path));
      case "entry":
        return String(entryOf(tree, ...splitPath(path)));
      case "hidden":
        return String(tree.isHidden(path));
      case "realPath":
        return String(tree.realPath(path));
    }
  }
}

/** This must follow the read at once, since a stamp goes by the clock. */
export function factOfFile({ source, stats }: ReadFile): Fact {
  return contentFact(source.path, source.text, stats && stampFrom(stats));
}

export function readContent(path: string): Fact {
  return factOfFile(readSource(path));
}

function digestOfListing(listing: ReadonlyMap<string, EntryKind> | null): string {
  return listing ? digestOfShared(listing) : "";
}
