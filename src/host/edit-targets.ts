/** Finds the files that the targets of edit commands name. */
import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { EditError } from "../edit/error";
import { PACKAGE_FILE_NAMES, type Target } from "../edit/target-syntax";
import { outermostCalls, stringKeyword } from "../syntax/calls";
import { parseSource } from "../syntax/parse";
import { didYouMean } from "../text/spelling";
import { ioFailure } from "./failure";
import { Folders, fromHere, VERSION_CONTROL, type Folder } from "./folders";
import { bazelIgnores } from "./ignore-files";
import { readSource } from "./read";

export interface TargetFile {
  readonly folder: Folder;
  readonly name: string;
}

export interface SearchOptions {
  /** Where to start looking for the workspace root. */
  readonly start: string;
  readonly respectsBazelignore: boolean;
  /** What else `/...` leaves out. A folder's name ends in `/`. */
  readonly skips: (folder: Folder, name: string) => boolean;
}

export class TargetFinder {
  private readonly root: Folder;
  private readonly found = new Map<string, readonly TargetFile[]>();

  constructor(
    private readonly folders: Folders,
    private readonly options: SearchOptions,
  ) {
    const start = folders.at(resolve(options.start));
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
      files = isRecursive && !repository ? this.search(absolute) : [this.fileAt(absolute)];
      this.found.set(key, files);
    }
    return files;
  }

  packageOf(folder: Folder): string {
    const root = folder.nearest((above) => above === this.root) ?? folder.workspaceRoot() ?? folder;
    return root.pathTo(folder, "").slice(0, -1);
  }

  private fileAt(path: string): TargetFile {
    const [parent, name] = [this.folders.at(dirname(path)), basename(path)];
    if (isFile(parent, name)) return { folder: parent, name };
    const folder = PACKAGE_FILE_NAMES.includes(name) && !parent.has(name) ? parent : this.folders.at(path);
    const buildFile = PACKAGE_FILE_NAMES.find((each) => isFile(folder, each));
    if (buildFile === undefined) throw missing(folder);
    return { folder, name: buildFile };
  }

  /** Links to folders are not followed, which keeps a search out of Bazel's output. */
  private search(path: string): TargetFile[] {
    const { root, options } = this;
    const start = this.folders.at(path);
    if (start.parent && !start.parent.has(start.name)) throw missing(start);
    const ignored =
      options.respectsBazelignore && start.nearest((each) => each === root) ? bazelIgnores(root) : null;
    const files: TargetFile[] = [];
    const visit = (folder: Folder): void => {
      const names = subfolders(folder).sort();
      const name = PACKAGE_FILE_NAMES.find((each) => isFile(folder, each));
      const skips = (child: string): boolean =>
        ignored?.matches(root.pathTo(folder, child)) === true || options.skips(folder, child);
      if (name !== undefined && !skips(name)) files.push({ folder, name });
      for (const child of names)
        if (!VERSION_CONTROL.includes(child) && !skips(`${child}/`))
          visit(this.folders.at(folder.child(child)));
    };
    visit(start);
    return files;
  }

  /** The only file of another repository that lies in the workspace is the `build_file` that WORKSPACE gives it. */
  private buildFileOf(repository: string): string {
    const { root } = this;
    const calls = ["WORKSPACE.bazel", "WORKSPACE", "MODULE.bazel"]
      .filter((name) => root.hasFile(name))
      .flatMap((name) => outermostCalls(parseSource(readSource(fromHere(root.child(name))).source).root));
    const label = calls
      .map((call) =>
        stringKeyword(call, "name") === repository ? stringKeyword(call, "build_file") : undefined,
      )
      .find((each) => each !== undefined && !/^@+[^@/]/.test(each));
    if (label === undefined)
      throw new EditError(
        `\`@${repository}\` is another repository, and has no \`build_file\` in this workspace`,
      );
    return resolve(root.path, label.replace(":", "/").replace(/^@*\/+/, ""));
  }
}

function subfolders(folder: Folder): string[] {
  try {
    return folder.entries().flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  } catch (error) {
    throw ioFailure("search", fromHere(folder.path), error);
  }
}

/** A dangling link counts, so that reading it can say what is wrong. */
function isFile(folder: Folder, name: string): boolean {
  if (!folder.hasFile(name)) return false;
  if (folder.entry(name)?.isFile()) return true;
  try {
    return !statSync(folder.child(name)).isDirectory();
  } catch {
    return true;
  }
}

function missing(folder: Folder): EditError {
  const { parent, name } = folder;
  const exists = !parent || parent.has(name);
  const siblings =
    !exists && parent.parent?.has(parent.name) ? parent.entries().map((entry) => entry.name) : [];
  const cause = exists ? "has no BUILD file" : `does not exist${didYouMean(name, siblings)}`;
  return new EditError(`file not found: ${fromHere(folder.path)} ${cause}`);
}
