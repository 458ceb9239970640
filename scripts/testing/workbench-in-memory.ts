import { fileKindOf } from "../../src/bazel/file-kinds";
import { DEFAULT_TABLES } from "../../src/bazel/tables";
import { treeOfTexts } from "../../src/files/overlay";
import { BUILT_IN_MODELS } from "../../src/host/built-in-models";
import { loadRe2 } from "../../src/project/edit/edit-task";
import { Workbench } from "../../src/refactor/workbench";
import { LoadedWorkspace, type WorkspaceOptions } from "../../src/workspace/workspace";

export function workbenchInMemory(
  files: Readonly<Record<string, string>>,
  options: WorkspaceOptions = {},
): Workbench {
  const formatOf: Workbench["formatOf"] = (path) => ({
    kind: fileKindOf(path),
    tables: DEFAULT_TABLES,
    lineEndings: "auto",
    packagePath: "",
  });
  return new Workbench(
    new LoadedWorkspace(treeOfTexts(files), { ...options, builtInModels: BUILT_IN_MODELS }),
    "",
    formatOf,
    loadRe2,
  );
}
