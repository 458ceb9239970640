import { PRELUDE_LABEL } from "../../bazel/file-roles";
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
import { ParsedFiles } from "./parsed-files";

/** The other files of a workspace, as rules see them. It parses each of them once. */
export class Workspace {
  private readonly outlines = new Map<string, Outline | null>();
  /** By the package or the file that loads, and then by the label. */
  private readonly loads = new Map<string, Map<string, Outline | null>>();
  private cells: ReadonlyMap<string, string> | undefined;
  private moduleCache: ModuleFacts | null | undefined;
  private preludeCache: Outline | null | undefined;
  private layoutCache: Layout | undefined;
  private legacyCache: string | null | undefined;

  constructor(
    readonly files: FileTree,
    /** Buck's files look like Bazel's, but have other globals and fewer restrictions. */
    readonly isBuck = false,
    private readonly parsed = new ParsedFiles(),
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
    const spare = this.parsed.take(place.path);
    if (spare?.source.text === source.text) return { ...spare, source };
    const tree = parseSource(source);
    if (place.path.endsWith(".bzl") && !this.outlines.has(place.path))
      this.outlines.set(place.path, this.outline(tree, place));
    return tree;
  }

  private outlineAt(place: FilePlace | null): Outline | null {
    if (!place) return null;
    return remember(this.outlines, place.path, () => {
      const tree = this.read(place.path);
      if (tree) this.parsed.spare(place.path, tree);
      return tree && this.outline(tree, place);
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

  private outline(tree: SyntaxTree, place: FilePlace): Outline {
    this.parsed.outlinedText += tree.source.text.length;
    return outline(tree, place);
  }
}
