import { isStarlarkFileName, WORKSPACE_MARKERS } from "../bazel/file-kinds";
import type { Words } from "../edit/command";
import { splitPath } from "../files/file-tree";
import type { FormatSettings } from "../format/format";
import type { Package } from "../workspace/graph/package";
import { matchPattern } from "../workspace/graph/patterns";
import type { Layout } from "../workspace/repositories/layout";
import { LoadedWorkspace } from "../workspace/workspace";

/** What every refactoring works with. */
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

  /** All of the main repository's, loaded. */
  get packages(): readonly Package[] {
    return (this.packageCache ??= matchPattern(this.workspace, "//...", "").packages);
  }

  /** The BUILD files whose targets are not all known. */
  get doubtedFiles(): string[] {
    return this.packages.flatMap(({ isPartial, isAborted, buildFile }) =>
      isPartial || isAborted ? buildFile.path : [],
    );
  }

  /** Null unless the file is the BUILD file of a package. */
  packageOfFile(path: string): Package | null {
    const { workspace, layout } = this;
    const [folder, name] = splitPath(path);
    return layout.buildFileIn(folder) === name ? workspace.package(workspace.main.package(folder)) : null;
  }

  /** Those within the workspace, which alone may be rewritten. */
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
