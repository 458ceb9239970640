import { join } from "node:path";
import { Project as Scope } from "../refactor/project";
import type { Workspace } from "../workspace/workspace";
import { loadRe2 } from "./edit-task";
import type { WorkspaceOnDisk } from "./open-workspace";

export function projectOf({ project, files, folder }: WorkspaceOnDisk, workspace: Workspace): Scope {
  const formatOf: Scope["formatOf"] = (path) => {
    const file = project.locate(join(files.root, path));
    return file.settings.formatSettings(file.folder, file.name);
  };
  return new Scope(workspace, folder, formatOf, loadRe2);
}
