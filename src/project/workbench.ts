import { join } from "node:path";
import { Workbench } from "../refactor/workbench";
import type { LoadedWorkspace } from "../workspace/workspace";
import { loadRe2 } from "./edit/edit-task";
import type { WorkspaceOnDisk } from "./open-workspace";

export function workbenchOf(
  { project, files, folder }: WorkspaceOnDisk,
  workspace: LoadedWorkspace,
): Workbench {
  const formatOf: Workbench["formatOf"] = (path) => {
    const file = project.locate(join(files.root, path));
    return file.settings.formatSettings(file.folder, file.name);
  };
  return new Workbench(workspace, folder, formatOf, loadRe2);
}
