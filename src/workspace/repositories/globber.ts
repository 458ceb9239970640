/** Runs the globs of one package. It looks at each folder once, however many globs there are. */
import {
  clueOf,
  endsOfExclusion,
  hasWildcard,
  matchesNames,
  segmentsOf,
  type Segment,
} from "../../bazel/globs";
import { joinPath, type EntryKind } from "../../files/file-tree";
import { remember } from "../../text/remember";

export type Wanted = "files" | "all" | "packages";

export interface GlobMeter {
  spendOnGlobs(steps: number): void;
}

/** The costs of work, in comparisons of one name. */
const COSTS = { visit: 8, match: 50, result: 30, clue: 4 };

/** A folder's entries, or why a glob does not enter it. */
export type Contents = ReadonlyMap<string, EntryKind> | "ignored" | "package";

class Folder {
  readonly files: string[] = [];
  readonly folders: string[] = [];
  private joinedFiles: string | undefined = undefined;
  readonly entered = new Map<string, Folder>();

  constructor(
    /** The path starts at the package's folder. */
    readonly path: string,
    readonly contents: Contents,
  ) {
    if (typeof contents === "string") return;
    for (const [name, kind] of contents) (kind === "file" ? this.files : this.folders).push(name);
  }

  mayHaveFile({ clue }: Segment): boolean {
    if (clue === "/") return true;
    this.joinedFiles ??= `/${this.files.join("/")}/`;
    return this.joinedFiles.includes(clue);
  }
}

export class Globber {
  private root: Folder | undefined = undefined;
  private readonly answers = new Map<string, readonly string[]>();

  constructor(
    /** This function takes a path that starts at the package's folder. */
    private readonly look: (path: string) => Contents,
    private readonly meter: GlobMeter,
    /** Most packages use the same few patterns, so they share the parsed ones. */
    private readonly parsed: Map<string, readonly Segment[]>,
  ) {}

  /** The paths that match, each once and in order. A match never leads into another package. */
  find(pattern: string, wanted: Wanted): readonly string[] {
    const key = `${wanted} ${pattern}`;
    let found = this.answers.get(key);
    if (!found) {
      const segments = remember(this.parsed, pattern, () => segmentsOf(pattern));
      found = this.search(segments, wanted);
      this.answers.set(key, found);
    }
    this.meter.spendOnGlobs(pattern.length + COSTS.result * found.length);
    return found;
  }

  /** Joins answers of `find`, and leaves out what any of the patterns matches. The result is a new list, in order. */
  combine(answers: readonly (readonly string[])[], excluded: readonly string[]): string[] {
    const filled = answers.filter((paths) => paths.length > 0);
    let paths = filled[0] ?? [];
    if (filled.length > 1) {
      const all = new Set<string>();
      for (const each of filled) {
        this.meter.spendOnGlobs(COSTS.match * each.length);
        for (const path of each) all.add(path);
      }
      paths = [...all].sort();
    }
    if (excluded.length === 0) return [...paths];
    const literal = new Set(excluded.filter((pattern) => !hasWildcard(pattern)));
    const ends = excluded.flatMap((pattern) => endsOfExclusion(pattern) ?? []);
    const patterns = excluded
      .filter((pattern) => !literal.has(pattern) && !endsOfExclusion(pattern))
      .map(segmentsOf)
      .map((segments) => ({
        segments,
        clue: clueOf(segments),
        cost: segments.reduce((sum, { cost }) => sum + cost, 0),
      }));
    this.meter.spendOnGlobs(COSTS.clue * paths.length * (1 + ends.length + patterns.length));
    return paths.filter((path) => {
      if (literal.has(path) || ends.some(({ head, tail }) => path.startsWith(head) && path.endsWith(tail)))
        return false;
      const framed = `/${path}/`;
      return !patterns.some(({ segments, clue, cost }) => {
        if (!framed.includes(clue)) return false;
        const names = path.split("/");
        this.meter.spendOnGlobs(COSTS.match + cost * names.length);
        return matchesNames(segments, names);
      });
    });
  }

  private search(segments: readonly Segment[], wanted: Wanted): string[] {
    const { meter } = this;
    const found: string[] = [];
    const add = (path: string): void => {
      meter.spendOnGlobs(COSTS.match);
      found.push(path);
    };
    /** Whether the pattern may end here. Only one `**` can be left, since runs of them are joined. */
    const mayEnd = (at: number): boolean =>
      at === segments.length || (at === segments.length - 1 && segments[at]?.text === "**");
    // Only a second `**` can lead to one folder twice at the same place in the pattern.
    const mayRepeat = segments.filter(({ text }) => text === "**").length > 1;
    const seen = mayRepeat ? segments.map(() => new Set<Folder>()) : [];
    const visit = (folder: Folder, at: number): void => {
      const { contents, path } = folder;
      const segment = segments[at];
      meter.spendOnGlobs(COSTS.visit);
      if (contents === "ignored" || seen[at]?.has(folder)) return;
      seen[at]?.add(folder);
      if (contents === "package") {
        if (wanted === "packages" && mayEnd(at)) add(path);
        return;
      }
      if (!segment) {
        if (path !== "" && wanted === "all") add(path);
        return;
      }
      const takesFiles = wanted !== "packages" && mayEnd(at + 1);
      if (segment.isLiteral) {
        const kind = contents.get(segment.text);
        if (kind === "folder") visit(this.enter(folder, segment.text), at + 1);
        else if (kind === "file" && takesFiles) add(joinPath(path, segment.text));
        return;
      }
      const isDeep = segment.text === "**";
      if (isDeep) visit(folder, at + 1);
      meter.spendOnGlobs(segment.cost * folder.folders.length + (takesFiles ? folder.files.length : 0));
      if (takesFiles && folder.mayHaveFile(segment)) {
        meter.spendOnGlobs(segment.cost * folder.files.length);
        for (const name of folder.files) if (segment.matches(name)) add(joinPath(path, name));
      }
      for (const name of folder.folders)
        if (isDeep || segment.matches(name)) visit(this.enter(folder, name), isDeep ? at : at + 1);
    };
    this.root ??= new Folder("", this.look(""));
    visit(this.root, 0);
    return found.sort().filter((path, at) => at === 0 || path !== found[at - 1]);
  }

  private enter(parent: Folder, name: string): Folder {
    let folder = parent.entered.get(name);
    if (!folder) {
      const path = joinPath(parent.path, name);
      folder = new Folder(path, this.look(path));
      parent.entered.set(name, folder);
    }
    return folder;
  }
}
