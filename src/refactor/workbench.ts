import { isStarlarkFileName, WORKSPACE_MARKERS } from "../bazel/file-kinds";
import type { Words } from "../edit/command";
import { splitPath } from "../files/file-tree";
import type { FormatSettings } from "../format/format";
import type { Package } from "../workspace/graph/package";
import { matchPattern } from "../workspace/graph/patterns";
import type { Layout } from "../workspace/repositories/layout";
import { LoadedWorkspace } from "../workspace/workspace";

/** What a refactoring works with. It keeps the list of packages, so it serves one state of the workspace. */
export class Workbench {
  private packageCache: readonly Package[] | undefined;

  constructor(
    readonly workspace: LoadedWorkspace,
    /** The current folder. */
    readonly folder: string,
    readonly formatOf: (path: string) => FormatSettings,
    readonly re2: Words["re2"],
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

  get starlarkFiles(): string[] {
    return this.layout.filesBelow("").filter((path) => isStarlarkFileName(splitPath(path)[1]));
  }
}
