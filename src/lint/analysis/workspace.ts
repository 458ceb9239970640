import { pathOfLabel, type FilePlace } from "../../bazel/labels";
import { readModule, type ModuleFacts } from "../../bazel/module-file";
import type { SyntaxTree } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { SourceError } from "../../text/diagnostic";
import { splitPath, type FileTree } from "../../text/file-system";
import { remember } from "../../text/remember";
import type { Source } from "../../text/source";
import { Layout } from "../../workspace/layout";
import { pathOfBuckLoad, readCells } from "./buck-cells";
import { outline, type Outline } from "./outline";

/** How much source to hold parsed for files that were loaded, and may yet be linted. */
const MOST_SPARE_TEXT = 2_000_000;

/** The other files of a workspace, as rules see them. It lasts for one run, and parses each file once. */
export class Workspace {
  private readonly outlines = new Map<string, Outline | null>();
  private readonly spareTrees = new Map<string, SyntaxTree>();
  /** By the package or the file that loads, and then by the label. */
  private readonly loads = new Map<string, Map<string, Outline | null>>();
  private spareText = 0;
  private cells: ReadonlyMap<string, string> | undefined;
  private moduleCache: ModuleFacts | null | undefined;
  private layoutCache: Layout | undefined;
  private legacyCache: string | null | undefined;

  constructor(
    readonly files: FileTree,
    /** Buck's files look like Bazel's, but have other globals and fewer restrictions. */
    readonly isBuck = false,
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

  get layout(): Layout {
    return (this.layoutCache ??= new Layout(this.files, { ignored: [], deleted: [] }));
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
    const known = remember(this.loads, currentPackage, () => new Map<string, Outline | null>());
    return remember(known, label, () => this.outlineAt(pathOfLabel(label, currentPackage)));
  }

  outlineOfBuckLoad(label: string, from: string): Outline | null {
    const known = remember(this.loads, `:${from}`, () => new Map<string, Outline | null>());
    return remember(known, label, () => {
      this.cells ??= readCells(this.files.read(".buckconfig")?.text ?? "");
      const path = pathOfBuckLoad(label, from, this.cells);
      return path === undefined ? null : this.outlineOf(`//${splitPath(path).join(":")}`, "");
    });
  }

  /** Parses a file that is to be linted, and shares the work with the files that load it. */
  parse(source: Source, place: FilePlace): SyntaxTree {
    const spare = this.spareTrees.get(place.path);
    this.release(place.path);
    if (spare?.source.text === source.text) return { ...spare, source };
    const tree = parseSource(source);
    if (place.path.endsWith(".bzl") && !this.outlines.has(place.path))
      this.outlines.set(place.path, outline(tree, place));
    return tree;
  }

  private outlineAt(place: FilePlace | null): Outline | null {
    if (!place) return null;
    return remember(this.outlines, place.path, () => {
      const tree = this.read(place.path);
      if (tree) this.spare(place.path, tree);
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

  private spare(path: string, tree: SyntaxTree): void {
    this.spareTrees.set(path, tree);
    this.spareText += tree.source.text.length;
    for (const oldest of this.spareTrees.keys()) {
      if (this.spareText <= MOST_SPARE_TEXT) break;
      this.release(oldest);
    }
  }

  private release(path: string): void {
    this.spareText -= this.spareTrees.get(path)?.source.text.length ?? 0;
    this.spareTrees.delete(path);
  }
}
