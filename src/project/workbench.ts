import { join } from "node:path";
import { Workbench } from "../refactor/workbench";
import type { LoadedWorkspace } from "../workspace/workspace";
import { loadRe2 } from "./edit/edit-task";
import type { WorkspaceOnDisk } from "./open-workspace";
import { textFilesOf } from "./text-files";

export function workbenchOf(onDisk: WorkspaceOnDisk, workspace: LoadedWorkspace): Workbench {
  const { project, files, folder } = onDisk;
  const formatOf: Workbench["formatOf"] = (path) => {
    const file = project.locate(join(files.root, path));
    return file.settings.formatSettings(file.folder, file.name);
  };
  return new Workbench(workspace, folder, formatOf, loadRe2, textFilesOf(onDisk));
}
