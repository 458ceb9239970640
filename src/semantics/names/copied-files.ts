import { joinPath, splitPath } from "../../files/file-tree";
import type { Analysis } from "../analysis";

const WORKSPACE_FILES = ["MODULE.bazel", "WORKSPACE", "WORKSPACE.bazel"];
/** Matches what stands before a label whose file is used where it lies. */
const USE_IN_PLACE = /\b(load|use_extension|use_repo_rule)\(\s*["'][^"']*$/;
const REACH = 200;

/**
 * Whether a repository rule seems to put this file into another repository, although its name does not show that.
 * It reads the workspace's own files and the .bzl files nearby, so ask only when there is something to report.
 */
export function isCopiedElsewhere(analysis: Analysis): boolean {
  return analysis.once("is copied elsewhere", () => {
    if (!analysis.location) return false;
    const { workspace, path, package: home } = analysis.location;
    const label = `//${home}:${path.slice(home === "" ? 0 : home.length + 1)}"`;
    const [folder] = splitPath(path);
    const nearby = [...(workspace.files.list(folder) ?? [])]
      .filter(([name, kind]) => kind === "file" && name.endsWith(".bzl"))
      .map(([name]) => joinPath(folder, name));
    return [...WORKSPACE_FILES, ...nearby].some((other) => {
      const beforeMentions = workspace.textIfCopying(other).split(label).slice(0, -1);
      return beforeMentions.some((before) => !USE_IN_PLACE.test(before.slice(-REACH)));
    });
  });
}
