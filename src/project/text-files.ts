/** The text files of a workspace that may mention its targets: those that git tracks, or all where there is no git. */
import { join } from "node:path";
import { joinPath } from "../files/file-tree";
import { liesIn, type Folder } from "../host/disk/folders";
import { readSource } from "../host/disk/read";
import { listFolder } from "../host/disk/system";
import type { TextFiles } from "../refactor/workbench";
import { SourceError } from "../text/diagnostic";
import type { WorkspaceOnDisk } from "./open-workspace";

/** No link is followed, so nothing outside the checkout is read. */
export function textFilesOf({ project: { checkout }, files }: WorkspaceOnDisk): TextFiles {
  const root = checkout.folders.at(files.root);
  const below = (folder: Folder, prefix: string, enters: (inner: Folder) => boolean): string[] => {
    const repository = checkout.repositoryOf(folder);
    return [...listFolder(folder.path)].flatMap(([name, kind]) => {
      const isTracked =
        !repository || repository.tracks(folder, name) || repository.tracks(folder, `${name}/`);
      if (!isTracked || name === ".git" || (!repository && name === "node_modules")) return [];
      if (kind !== "folder") return kind === "file" ? [joinPath(prefix, name)] : [];
      const inner = checkout.folders.at(folder.child(name));
      return enters(inner) ? below(inner, joinPath(prefix, name), enters) : [];
    });
  };
  // The workflows and scripts of a workspace in a subfolder lie around it. Those of an outer workspace are that one's.
  const around = (): string[] => {
    const top = checkout.repositoryOf(root)?.root;
    const outer = root.parent?.workspaceRoot();
    if (!top || top === root || (outer && liesIn(top.path, outer.path))) return [];
    const prefix = top.pathTo(root, "").slice(0, -1).replace(/[^/]+/g, "..");
    return below(
      top,
      prefix,
      ({ isWorkspaceRoot, isRepositoryRoot }) => !isWorkspaceRoot && !isRepositoryRoot,
    );
  };
  return {
    list: () => [...below(root, "", () => true), ...around()],
    read(path) {
      try {
        const { text } = readSource(join(root.path, path)).source;
        return text.includes("\0") ? null : text;
      } catch (error) {
        // A file that is too large to read is data, and no script.
        if (error instanceof SourceError) return null;
        throw error;
      }
    },
  };
}
