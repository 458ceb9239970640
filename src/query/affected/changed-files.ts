/** Which files differ between two revisions, in their bytes or in what they mean to Bazel. */
import { isWithin, kindOfEntry, splitPath, type FileTree } from "../../files/file-tree";
import { parseSource } from "../../syntax/parse";
import { SourceError } from "../../text/diagnostic";
import { remember } from "../../text/remember";
import type { Source } from "../../text/source";
import { reach } from "../../workspace/graph/algorithms";
import { shapeOfCode } from "../../workspace/graph/difference";

/** All paths start at the workspace's root. */
export interface FileChanges {
  readonly paths: ReadonlySet<string>;
  /** Nothing is known of what these held before. They are among `paths`, and may be folders. */
  readonly withoutPast: ReadonlySet<string>;
  /** The files as they were, as far as that is known. */
  readonly earlier: FileTree;
  /** Whether a change to a path would go unnoticed, as one to a file that git ignores does. */
  isUnwatched(path: string): boolean;
  /** Gives the spelling that `paths` has, for a path that may be absolute. */
  spell(path: string): string;
}

const STARLARK = /(^|[/.])(BUILD|WORKSPACE)(\.(bazel|bzlmod))?$|\.(bzl|bazel)$/;
const WITH_COMMENT_LINES = /(^|\/)(\.bazeliskrc|platform_mappings)$/;

export class ChangedFiles {
  /** The changed paths and the folders above them, since a source may be a folder. */
  private readonly touched: ReadonlySet<string>;
  private readonly spellings = new Map<string, string[]>();
  private readonly meanings = new Map<string, boolean>();

  constructor(
    readonly facts: FileChanges,
    private readonly files: FileTree,
  ) {
    this.touched = reach(facts.paths, (path) => foldersAbove(path).slice(0, 1));
  }

  /** Gives the path that changed, which may be the one that a link leads to. */
  changeAt(path: string): string | undefined {
    return this.spellingsOf(path).find(
      (each) => this.touched.has(each) || foldersAbove(each).some((folder) => this.facts.paths.has(folder)),
    );
  }

  isUnwatched(path: string): boolean {
    return this.spellingsOf(path).some((each) => this.facts.isUnwatched(each));
  }

  lacksPast(path: string): boolean {
    const { withoutPast } = this.facts;
    return (
      withoutPast.size > 0 &&
      this.spellingsOf(path).some((each) => [each, ...foldersAbove(each)].some((at) => withoutPast.has(at)))
    );
  }

  /** Comments and layout do not count in a file that only Bazel reads. */
  differsInMeaning(path: string): boolean {
    return remember(this.meanings, path, () => {
      const changed = this.changeAt(path);
      if (changed === undefined) return false;
      if (this.lacksPast(path) || !(STARLARK.test(path) || WITH_COMMENT_LINES.test(path))) return true;
      const [old, now] = [this.facts.earlier.read(changed), this.files.read(changed)];
      return !old || !now || meaningOf(path, old) !== meaningOf(path, now);
    });
  }

  /** Lists what differs in meaning, in or below a folder. */
  below(folder: string): string[] {
    const start = this.changeAt(folder);
    if (start === undefined) return [];
    if (!this.touched.has(start)) return [start];
    const isBelow = (path: string): boolean =>
      isWithin(start, path) && (start !== "" || !isWithin("..", path));
    return [...this.facts.paths].filter((path) => isBelow(path) && this.differsInMeaning(path));
  }

  private spellingsOf(path: string): string[] {
    return remember(this.spellings, path, () => {
      const whole = this.facts.spell(path);
      const real = kindOfEntry(this.files, whole) && this.files.realPath?.(whole);
      return real === undefined ? [whole] : [whole, real];
    });
  }
}

/** The nearest comes first. The root is not above a path that leaves it. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let at = path; at !== "" && splitPath(at)[1] !== "..";) {
    at = splitPath(at)[0];
    folders.push(at);
  }
  return folders;
}

function meaningOf(path: string, source: Source): string {
  if (WITH_COMMENT_LINES.test(path))
    return source.text
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => line !== "" && !line.startsWith("#"))
      .join("\n");
  try {
    return shapeOfCode(parseSource(source).root.body);
  } catch (error) {
    if (error instanceof SourceError) return source.text;
    throw error;
  }
}
