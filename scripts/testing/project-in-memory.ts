import { fileKindOf } from "../../src/bazel/file-kinds";
import { DEFAULT_TABLES } from "../../src/bazel/tables";
import { loadRe2 } from "../../src/host/edit-task";
import { Project } from "../../src/refactor/project";
import { treeOfTexts } from "../../src/text/overlay";
import { Workspace } from "../../src/workspace/workspace";

export function projectInMemory(files: Readonly<Record<string, string>>): Project {
  const formatOf: Project["formatOf"] = (path) => ({
    kind: fileKindOf(path),
    tables: DEFAULT_TABLES,
    lineEndings: "auto",
    packagePath: "",
  });
  return new Project(new Workspace(treeOfTexts(files)), "", formatOf, loadRe2);
}
