import { PRELUDE_LABEL } from "../bazel/file-roles";
import { readRcFiles } from "../bazel/flags/bazelrc";
import { Flags } from "../bazel/flags/flags";
import { BAZELIGNORE, IGNORE_DIRECTORIES, IgnoredFolders } from "../bazel/ignored-folders";
import { pathOfLabel, type FilePlace } from "../bazel/labels";
import { versionAskedFor } from "../bazel/version-names";
import { BazelVersions } from "../bazel/versions";
import { entryOf, splitPath, type FileTree } from "../files/file-tree";
import type { SyntaxTree } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { SourceError } from "../text/diagnostic";
import { remember } from "../text/remember";
import type { Declarations } from "../workspace/repositories/declarations";
import { Layout } from "../workspace/repositories/layout";
import { pathOfBuckLoad, readCells } from "./names/buck-cells";
import { outline, type Outline } from "./names/outline";

const NAMING_CALL = /^(module|workspace)\s*\([^)]*/m;
const COPIES_FILES = /\.(symlink|template)\(|build_file/;

export interface OutlineOptions {
  /** Evaluates MODULE.bazel and its like. It is called only when a rule asks, since that takes the evaluator. */
  readonly declarationsIn: (files: FileTree) => Declarations;
  /** Buck's files look like Bazel's, but have other globals and fewer restrictions. */
  readonly isBuck?: boolean;
  /** This counts the text that has an outline. V8 keeps a whole text for any name that was cut from it. */
  readonly outlined?: { length: number };
  /** What is read once for the whole workspace, such as MODULE.bazel, is read through this view of the files. */
  readonly setupFiles?: FileTree | undefined;
  /** This hears of each use of what was learnt from a file earlier. */
  readonly onRecall?: ((path: string) => void) | undefined;
}

/**
 * The other files of a workspace, as rules see them. It keeps no trees: to keep one costs as much as to parse again.
 * Nothing else may keep what it learns from one file for the next, or the cache of results would miss that use.
 */
export class WorkspaceOutline {
  readonly isBuck: boolean;
  private readonly outlined: { length: number };
  private readonly outlines = new Map<string, Outline | null>();
  private readonly setupFiles: FileTree;
  private readonly copyingTexts = new Map<string, string>();
  /** These are by the package that loads, or for Buck the file, and then by the label. */
  private readonly loads = new Map<string, Map<string, FilePlace | null>>();
  private readonly buckLoads = new Map<string, Map<string, FilePlace | null>>();
  private namingCalls: string | undefined;
  private hasModule: boolean | undefined;
  private cells: ReadonlyMap<string, string> | undefined;
  private declarationsCache: Declarations | undefined;
  private devRepositoriesCache: ReadonlySet<string> | undefined;
  private deletedPackages: Flags["deletedPackages"] | undefined;
  private layoutCache: Layout | undefined;
  private legacyCache: string | null | undefined;

  constructor(
    readonly files: FileTree,
    private readonly options: OutlineOptions,
  ) {
    this.isBuck = options.isBuck ?? false;
    this.setupFiles = options.setupFiles ?? files;
    this.outlined = options.outlined ?? { length: 0 };
  }

  get declarations(): Declarations {
    return (this.declarationsCache ??= this.options.declarationsIn(this.setupFiles));
  }

  /** What MODULE.bazel declares. It is undefined where there is none, and then nothing is evaluated. */
  get moduleDeclarations(): Declarations | undefined {
    this.hasModule ??= entryOf(this.setupFiles, "", "MODULE.bazel") === "file";
    return this.hasModule ? this.declarations : undefined;
  }

  /** The name by which the workspace's files can refer to their own repository. */
  get ownName(): string | undefined {
    return this.declarations.ownName;
  }

  /** Gives a label without the name of the workspace's own repository, if it starts with that. */
  withoutOwnName(label: string): string {
    if (!label.startsWith("@")) return label;
    const slashes = label.indexOf("//");
    const name = label.slice(1, slashes);
    // Most names are those of other repositories, and the text shows that without the evaluator.
    this.namingCalls ??= ["MODULE.bazel", "WORKSPACE.bazel", "WORKSPACE"]
      .map((path) => NAMING_CALL.exec(this.setupFiles.read(path)?.text ?? "")?.[0])
      .join();
    return slashes > 1 && this.namingCalls.includes(name) && name === this.ownName
      ? label.slice(slashes)
      : label;
  }

  get devRepositories(): ReadonlySet<string> | undefined {
    return (this.devRepositoriesCache ??= this.moduleDeclarations?.devRepositories());
  }

  get prelude(): Outline | null {
    return this.outlineOf(PRELUDE_LABEL, "");
  }

  get layout(): Layout {
    if (this.layoutCache) return this.layoutCache;
    const mayIgnore = this.setupFiles.read("REPO.bazel")?.text.includes(IGNORE_DIRECTORIES) === true;
    const patterns = mayIgnore ? this.declarations.ignoredFolders : [];
    const ignored = new IgnoredFolders(this.setupFiles.read(BAZELIGNORE)?.text ?? "", patterns);
    return (this.layoutCache = new Layout(this.files, { ignored, deleted: [] }));
  }

  /** Whether a package is ignored or deleted, and so kept from Bazel. Its labels may then mean another workspace. */
  isLeftOut(folder: string): boolean {
    this.deletedPackages ??= deletedPackagesIn(this.setupFiles);
    return this.layout.isIgnored(folder) || this.deletedPackages.some(({ path }) => path === folder);
  }

  /** The text of the WORKSPACE file, if there is one. */
  get legacyText(): string | null {
    if (this.legacyCache === undefined)
      this.legacyCache =
        (this.setupFiles.read("WORKSPACE.bazel") ?? this.setupFiles.read("WORKSPACE"))?.text ?? null;
    return this.legacyCache;
  }

  outlineOf(label: string, currentPackage: string): Outline | null {
    const known = remember(this.loads, currentPackage, noPlaces);
    let place = known.get(label);
    if (place === undefined) known.set(label, (place = pathOfLabel(label, currentPackage)));
    return this.outlineAt(place);
  }

  outlineOfBuckLoad(label: string, from: string): Outline | null {
    const known = remember(this.buckLoads, from, noPlaces);
    let place = known.get(label);
    if (place === undefined) {
      const path = this.pathOfBuckLoad(label, from);
      place = path === undefined ? null : pathOfLabel(`//${splitPath(path).join(":")}`, "");
      known.set(label, place);
    }
    return this.outlineAt(place);
  }

  /** The text of a file that copies files into other repositories, or else the empty string. */
  textIfCopying(path: string): string {
    return this.recall(this.copyingTexts, path, () => {
      const text = this.files.read(path)?.text ?? "";
      return COPIES_FILES.test(text) ? text : "";
    });
  }

  /** The files of this workspace that a file loads, and that have no outline yet. */
  unseenLoadsOf({ root }: SyntaxTree, from: FilePlace): string[] {
    const paths: string[] = [];
    for (const statement of root.body) {
      if (statement.kind !== "Load") continue;
      const path = this.pathOfLoad(statement.module.value, from);
      if (path !== undefined && !this.outlines.has(path)) paths.push(path);
    }
    return paths;
  }

  /** The path of the file that a load means, if that lies in this workspace. */
  pathOfLoad(label: string, from: FilePlace): string | undefined {
    return this.isBuck
      ? this.pathOfBuckLoad(label, from.path)
      : pathOfLabel(this.withoutOwnName(label), from.package)?.path;
  }

  /** Takes the outline of a file that was linted, which spares those that load it a second parse. */
  learnFrom(linted: { readonly tree: SyntaxTree; readonly outline: Outline }, { path }: FilePlace): void {
    if (!path.endsWith(".bzl") || this.outlines.has(path)) return;
    this.outlined.length += linted.tree.source.text.length;
    this.outlines.set(path, linted.outline);
  }

  private pathOfBuckLoad(label: string, from: string): string | undefined {
    this.cells ??= readCells(this.setupFiles.read(".buckconfig")?.text ?? "");
    return pathOfBuckLoad(label, from, this.cells);
  }

  private outlineAt(place: FilePlace | null): Outline | null {
    if (!place) return null;
    return this.recall(this.outlines, place.path, () => {
      const tree = this.read(place.path);
      this.outlined.length += tree?.source.text.length ?? 0;
      return tree && outline(tree, place);
    });
  }

  private recall<Learnt>(known: Map<string, Learnt>, path: string, learn: () => Learnt): Learnt {
    const learnt = remember(known, path, learn);
    this.options.onRecall?.(path);
    return learnt;
  }

  private read(path: string): SyntaxTree | null {
    const source = this.files.read(path);
    try {
      return source && parseSource(source);
    } catch (error) {
      // The file gets its own report when it is linted.
      if (error instanceof SourceError) return null;
      throw error;
    }
  }
}

function deletedPackagesIn(files: FileTree): Flags["deletedPackages"] {
  try {
    const version = versionAskedFor((path) => files.read(path)?.text ?? "");
    const { lines } = readRcFiles(files, [".bazelrc"], new BazelVersions(version, true));
    return new Flags(lines, "build", [], "linux").deletedPackages;
  } catch (error) {
    // `verify` reports what is wrong with those files.
    if (error instanceof SourceError) return [];
    throw error;
  }
}

function noPlaces(): Map<string, FilePlace | null> {
  return new Map();
}
