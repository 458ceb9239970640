/** Finds the files that the targets of edit commands name. */
import { resolve } from "node:path";
import type { IgnoredFolders } from "../../bazel/ignored-folders";
import { EditError } from "../../edit/error";
import { PACKAGE_FILE_NAMES, type Target } from "../../edit/target-syntax";
import { OUTSIDE_ADVICE, type Checkout } from "../../host/disk/checkout";
import { fromHere, liesIn, VERSION_CONTROL, type Folder, type Folders } from "../../host/disk/folders";
import { kindBehind } from "../../host/disk/system";
import { ioFailure } from "../../host/failure";
import { didYouMean } from "../../text/spelling";
import { declarationsIn } from "../declarations";
import { ignoredByBazel, ignoredByBuildozer } from "../ignore-rules";
import type { Project } from "../project";

export interface TargetFile {
  readonly folder: Folder;
  readonly name: string;
}

export interface SearchOptions {
  /** Where to start looking for the workspace root. */
  readonly start: string;
  /** Whose reading of the ignore files says which folders `/...` leaves out. With null, it enters them all. */
  readonly ignoresAs: "bazel" | "buildozer" | null;
  /** What else `/...` leaves out. A folder's name ends in `/`. */
  readonly skips: (folder: Folder, name: string) => boolean;
}

export class TargetFinder {
  private readonly checkout: Checkout;
  private readonly folders: Folders;
  private readonly root: Folder;
  private readonly found = new Map<string, readonly TargetFile[]>();

  constructor(
    private readonly project: Project,
    private readonly options: SearchOptions,
  ) {
    const { checkout } = project;
    this.checkout = checkout;
    this.folders = checkout.folders;
    checkout.allowWithSurroundings(options.start);
    const start = this.folders.at(resolve(options.start));
    this.root = start.workspaceRoot() ?? start.nearest((folder) => folder.hasFile("pants")) ?? start;
  }

  /** Throws an `EditError` if the target names no file. */
  filesOf(target: Target): readonly TargetFile[] {
    const { repository, isFromRoot, isRecursive, path } = target;
    const key = [repository, isFromRoot, isRecursive, path].join("\0");
    let files = this.found.get(key);
    if (!files) {
      const absolute = repository
        ? this.buildFileOf(repository)
        : resolve(isFromRoot ? this.root.path : "", path);
      if (!repository && !isFromRoot && this.isNamedPath(absolute))
        this.checkout.allowWithSurroundings(absolute);
      files = isRecursive && !repository ? this.search(absolute) : [this.fileAt(absolute)];
      this.found.set(key, files);
    }
    return files;
  }

  packageOf(folder: Folder): string {
    const root = folder.nearest((above) => above === this.root) ?? folder.workspaceRoot() ?? folder;
    return root.pathTo(folder, "").slice(0, -1);
  }

  /** A label names a package, and so vouches for no link. A file's own path does, as does any path to elsewhere. */
  private isNamedPath(path: string): boolean {
    const { folder, name } = this.folders.split(path);
    return !liesIn(this.checkout.root.path, path) || isFile(folder, name);
  }

  private fileAt(path: string): TargetFile {
    const { folder: parent, name } = this.folders.split(path);
    if (isFile(parent, name)) return this.visible({ folder: parent, name });
    const folder = PACKAGE_FILE_NAMES.includes(name) && !parent.has(name) ? parent : this.folders.at(path);
    const buildFile = PACKAGE_FILE_NAMES.find((each) => isFile(folder, each));
    if (buildFile === undefined) throw this.missing(folder);
    return this.visible({ folder, name: buildFile });
  }

  private visible(file: TargetFile): TargetFile {
    const path = file.folder.child(file.name);
    if (this.checkout.isInside(path)) return file;
    throw new EditError(`${fromHere(path)} leads out of the checkout; ${OUTSIDE_ADVICE}`);
  }

  private missing(folder: Folder): EditError {
    const { parent, name } = folder;
    const isHidden = this.checkout.passesOver(this.checkout.hiderOfFolder(folder));
    if (isHidden) return new EditError(`file not found: ${fromHere(folder.path)} is out of sight`);
    if (!parent || parent.has(name))
      return new EditError(`file not found: ${fromHere(folder.path)} has no BUILD file`);
    const siblings = parent.isEmpty ? [] : parent.entries().keys();
    return new EditError(
      `file not found: ${fromHere(folder.path)} does not exist${didYouMean(name, siblings)}`,
    );
  }

  /** Links to folders are not followed, which keeps a search out of Bazel's output. */
  private search(path: string): TargetFile[] {
    const { root, options, checkout } = this;
    const start = this.folders.at(path);
    if (start.parent && !start.parent.has(start.name)) throw this.missing(start);
    const ignored = start.nearest((each) => each === root) ? this.ignoredFolders() : null;
    const files: TargetFile[] = [];
    const visit = (folder: Folder): void => {
      if (ignored?.has(root.pathTo(folder, "").slice(0, -1))) return;
      if (checkout.passesOver(checkout.hiderOfFolder(folder))) return;
      const names = subfolders(folder, checkout);
      const name = PACKAGE_FILE_NAMES.find((each) => isFile(folder, each));
      if (
        name !== undefined &&
        !options.skips(folder, name) &&
        !checkout.passesOver(checkout.hiderOfFile(folder, name))
      )
        files.push({ folder, name });
      for (const child of names)
        if (!VERSION_CONTROL.includes(child) && !options.skips(folder, `${child}/`))
          visit(this.folders.at(folder.child(child)));
    };
    visit(start);
    return files;
  }

  private ignoredFolders(): IgnoredFolders | null {
    const { checkout, root, options } = this;
    if (options.ignoresAs === null) return null;
    return options.ignoresAs === "bazel"
      ? ignoredByBazel(checkout, root)
      : ignoredByBuildozer(checkout, root);
  }

  /** The only file of another repository that lies in the workspace is the `build_file` that WORKSPACE gives it. */
  private buildFileOf(repository: string): string {
    const { root } = this;
    const label = declarationsIn(this.project.treeAt(root.path)).buildFileOf(repository);
    if (label === undefined || /^@+[^@/]/.test(label))
      throw new EditError(
        `\`@${repository}\` is another repository, and has no \`build_file\` in this workspace`,
      );
    return resolve(root.path, label.replace(":", "/").replace(/^@*\/+/, ""));
  }
}

/** Gives the sorted names, including those that a sparse checkout leaves out. */
function subfolders(folder: Folder, checkout: Checkout): string[] {
  try {
    const entries = [...(checkout.leftOutOf(folder) ?? []), ...folder.entries()];
    return [...new Set(entries.filter(([, entry]) => entry === "folder").map(([name]) => name))].sort();
  } catch (error) {
    throw ioFailure("search", fromHere(folder.path), error);
  }
}

/** A dangling link counts, so that reading it can say what is wrong. */
function isFile(folder: Folder, name: string): boolean {
  return (
    folder.hasFile(name) && (folder.entry(name) === "file" || kindBehind(folder.child(name)) !== "folder")
  );
}
