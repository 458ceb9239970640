import { PRELUDE_LABEL } from "../bazel/file-roles";
import { readRcFiles } from "../bazel/flags/bazelrc";
import { Flags } from "../bazel/flags/flags";
import { pathOfLabel, type FilePlace } from "../bazel/labels";
import { readModule, type ModuleFacts } from "../bazel/module-file";
import { splitPath, type FileTree } from "../files/file-tree";
import { pathOfBuckLoad, readCells } from "./names/buck-cells";
import { outline, type Outline } from "./names/outline";
import type { SyntaxTree } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { SourceError } from "../text/diagnostic";
import { remember } from "../text/remember";
import { Layout } from "../workspace/repositories/layout";

/** The other files of a workspace, as rules see them. It keeps outlines and no trees: to keep a tree costs as much as to parse again. */
export class WorkspaceOutline {
  private readonly outlines = new Map<string, Outline | null>();
  /** By the package that loads, or for Buck the file, and then by the label. */
  private readonly loads = new Map<string, Map<string, Outline | null>>();
  private readonly buckLoads = new Map<string, Map<string, Outline | null>>();
  private cells: ReadonlyMap<string, string> | undefined;
  private moduleCache: ModuleFacts | null | undefined;
  private preludeCache: Outline | null | undefined;
  private deletedPackages: Flags["deletedPackages"] | undefined;
  private layoutCache: Layout | undefined;
  private legacyCache: string | null | undefined;

  constructor(
    readonly files: FileTree,
    /** Buck's files look like Bazel's, but have other globals and fewer restrictions. */
    readonly isBuck = false,
    /** Counts the text that has an outline. V8 keeps a whole text for any name that was cut from it. */
    private readonly outlined = { length: 0 },
  ) {}

  /** From each module's name to its repository's name here. Undefined when there is no MODULE.bazel. */
  get repositoryNames(): ReadonlyMap<string, string> | undefined {
    return this.module?.repositoryNames;
  }

  get moduleName(): string | undefined {
    return this.module?.name;
  }

  /** The name by which the workspace's files can refer to their own repository. */
  get ownName(): string | undefined {
    const { moduleName } = this;
    if (moduleName) return this.repositoryNames?.get(moduleName);
    return /^workspace\(\s*name\s*=\s*["']([\w.-]+)/m.exec(this.legacyText ?? "")?.[1];
  }

  get devRepositories(): ReadonlySet<string> | undefined {
    return this.module?.devRepositories;
  }

  get prelude(): Outline | null {
    if (this.preludeCache === undefined) this.preludeCache = this.outlineOf(PRELUDE_LABEL, "");
    return this.preludeCache;
  }

  get layout(): Layout {
    return (this.layoutCache ??= new Layout(this.files, { ignored: [], deleted: [] }));
  }

  /** Whether `.bazelignore` or `.bazelrc` keeps a package from Bazel. Its labels may then mean another workspace. */
  isLeftOut(folder: string): boolean {
    try {
      this.deletedPackages ??= new Flags(
        readRcFiles(this.files, [".bazelrc"]).lines,
        "build",
        [],
        "linux",
      ).deletedPackages;
      return this.layout.isIgnored(folder) || this.deletedPackages.some(({ path }) => path === folder);
    } catch (error) {
      // `verify` reports what is wrong with those files.
      if (error instanceof SourceError) return false;
      throw error;
    }
  }

  /** The text of the WORKSPACE file, if there is one. */
  get legacyText(): string | null {
    if (this.legacyCache === undefined)
      this.legacyCache = (this.files.read("WORKSPACE.bazel") ?? this.files.read("WORKSPACE"))?.text ?? null;
    return this.legacyCache;
  }

  private get module(): ModuleFacts | null {
    if (this.moduleCache === undefined)
      this.moduleCache = readModule((path) => this.read(path)?.root ?? null);
    return this.moduleCache;
  }

  outlineOf(label: string, currentPackage: string): Outline | null {
    const known = remember(this.loads, currentPackage, noOutlines);
    let found = known.get(label);
    if (found === undefined) known.set(label, (found = this.outlineAt(pathOfLabel(label, currentPackage))));
    return found;
  }

  outlineOfBuckLoad(label: string, from: string): Outline | null {
    const known = remember(this.buckLoads, from, noOutlines);
    let found = known.get(label);
    if (found === undefined) {
      const path = this.pathOfBuckLoad(label, from);
      found = path === undefined ? null : this.outlineOf(`//${splitPath(path).join(":")}`, "");
      known.set(label, found);
    }
    return found;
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
    return this.isBuck ? this.pathOfBuckLoad(label, from.path) : pathOfLabel(label, from.package)?.path;
  }

  /** Takes the outline of a file that was linted, which spares those that load it a second parse. */
  learnFrom(linted: { readonly tree: SyntaxTree; readonly outline: Outline }, { path }: FilePlace): void {
    if (!path.endsWith(".bzl") || this.outlines.has(path)) return;
    this.outlined.length += linted.tree.source.text.length;
    this.outlines.set(path, linted.outline);
  }

  private pathOfBuckLoad(label: string, from: string): string | undefined {
    this.cells ??= readCells(this.files.read(".buckconfig")?.text ?? "");
    return pathOfBuckLoad(label, from, this.cells);
  }

  private outlineAt(place: FilePlace | null): Outline | null {
    if (!place) return null;
    return remember(this.outlines, place.path, () => {
      const tree = this.read(place.path);
      this.outlined.length += tree?.source.text.length ?? 0;
      return tree && outline(tree, place);
    });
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

function noOutlines(): Map<string, Outline | null> {
  return new Map();
}
