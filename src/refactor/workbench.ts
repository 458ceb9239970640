import { isStarlarkFileName, WORKSPACE_MARKERS } from "../bazel/file-kinds";
import type { Words } from "../edit/command";
import { isWithin, kindOfEntry, splitPath } from "../files/file-tree";
import type { FormatSettings } from "../format/format";
import { remember } from "../text/remember";
import type { Package } from "../workspace/graph/package";
import { matchPattern } from "../workspace/graph/patterns";
import type { Layout } from "../workspace/repositories/layout";
import { LoadedWorkspace } from "../workspace/workspace";

/** The files of the workspace that may mention what a refactoring changes. Bazel reads only some of them. */
export interface TextFiles {
  /** The path of a file that lies around the workspace starts with `../`. */
  list(): readonly string[];
  /** Gives null for a file that is no text. */
  read(path: string): string | null;
}

export function liesAround(path: string): boolean {
  return path.startsWith("../");
}

/** What a refactoring works with. It keeps the list of packages, so it serves one state of the workspace. */
export class Workbench {
  private packageCache: readonly Package[] | undefined;
  private pathCache: readonly string[] | undefined;
  private starlarkCache: readonly string[] | undefined;
  private ownCache: ReadonlySet<string> | undefined;
  private readonly texts = new Map<string, string | null>();

  constructor(
    readonly workspace: LoadedWorkspace,
    /** The current folder. */
    readonly folder: string,
    readonly formatOf: (path: string) => FormatSettings,
    readonly re2: Words["re2"],
    /** By default these are all the files that the workspace can see. */
    private readonly textFiles?: TextFiles,
  ) {}

  get layout(): Layout {
    return this.workspace.layoutOf(this.workspace.main) as Layout;
  }

  /** All the packages of the main repository, which this loads. */
  get packages(): readonly Package[] {
    this.packageCache ??= matchPattern(this.workspace, "//...", "").packages;
    return this.packageCache;
  }

  /** The BUILD files whose targets are not all known. */
  get doubtedFiles(): string[] {
    return this.packages
      .filter(({ isPartial, isAborted }) => isPartial || isAborted)
      .map(({ buildFile }) => buildFile.path);
  }

  /** Gives null unless the file is the BUILD file of a package. */
  packageOfFile(path: string): Package | null {
    const { workspace, layout } = this;
    const [folder, name] = splitPath(path);
    return layout.buildFileIn(folder) === name ? workspace.package(workspace.main.package(folder)) : null;
  }

  /** The .bazelrc files within the workspace, which alone may be rewritten. */
  get rcFiles(): string[] {
    return this.workspace.rcFiles.paths.filter((path) => !/^(\/|\.\.|[A-Za-z]:)/.test(path));
  }

  /** Whether a file lies in another workspace, below this one. */
  isNested(path: string): boolean {
    const [folder] = splitPath(path);
    const entries = this.workspace.files.list(folder);
    return (
      folder !== "" && (WORKSPACE_MARKERS.some((marker) => entries?.has(marker)) || this.isNested(folder))
    );
  }

  /** Whether the file belongs to another repository, or is the BUILD file of one. A plain label there is not ours. */
  isForeign(path: string): boolean {
    const [folder, name] = splitPath(path);
    if (this.layout.isIgnored(folder)) return true;
    if (this.layout.buildFileIn(folder) === name) return false;
    return /\bBUILD\b/.test(name) || (this.isNested(path) && !name.endsWith(".bzl"));
  }

  /** Whether `@name` or `@@name` means the main repository in a file. */
  namesMain(path: string, repository: string): boolean {
    const { repositories } = this.workspace;
    const name = repository.replace(/^@+/, "");
    if (liesAround(path)) return name === "" || repositories.own.ownNames.includes(name);
    const holder = repositories.localModules.find(
      ({ facts }) => facts.root !== null && isWithin(facts.root, path),
    );
    if (holder) return holder.named(name, repository.startsWith("@@")).isMain;
    // A workspace below this one is its own main repository.
    return name === "" ? !this.isNested(path) : repositories.own.ownNames.includes(name);
  }

  /** Whether the file is Starlark that is evaluated as a part of the main repository. */
  isOwnStarlark(path: string): boolean {
    this.ownCache ??= new Set(this.starlarkFiles.filter((each) => !this.isForeign(each)));
    return this.ownCache.has(path);
  }

  get starlarkFiles(): readonly string[] {
    this.starlarkCache ??= this.layout
      .filesBelow("")
      .filter((path) => isStarlarkFileName(splitPath(path)[1]));
    return this.starlarkCache;
  }

  /** The paths of all text files, and of the files that Bazel reads, whether or not git tracks those. */
  get paths(): readonly string[] {
    const { files } = this.workspace;
    const flags = this.rcFiles.filter((path) => kindOfEntry(files, path) === "file");
    this.pathCache ??= [
      ...new Set([
        ...(this.textFiles?.list() ?? this.layout.filesBelow("")),
        ...this.starlarkFiles,
        ...flags,
      ]),
    ];
    return this.pathCache;
  }

  /** Gives null for a file that is no text. */
  text(path: string): string | null {
    const { textFiles, workspace } = this;
    const [folder, name] = splitPath(path);
    const isRead =
      !textFiles || (isStarlarkFileName(name) && !liesAround(path) && !this.layout.isIgnored(folder));
    return remember(this.texts, path, () =>
      isRead ? (workspace.files.read(path)?.text ?? null) : textFiles.read(path),
    );
  }
}
