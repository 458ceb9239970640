import { dirname, join, basename } from "node:path";
import { Project } from "../refactor/project";
import type { Workspace } from "../workspace/workspace";
import { loadRe2 } from "./edit-task";
import { Folders } from "./folders";
import type { WorkspaceOnDisk } from "./open-workspace";
import { SettingsLookup } from "./settings/lookup";

export function projectOf({ files, folder }: WorkspaceOnDisk, workspace: Workspace): Project {
  const folders = new Folders();
  const lookup = new SettingsLookup(folders, undefined);
  const formatOf: Project["formatOf"] = (path) => {
    const home = folders.at(dirname(join(files.root, path)));
    return lookup.settingsIn(home).formatSettings(home, basename(path));
  };
  return new Project(workspace, folder, formatOf, loadRe2);
}
