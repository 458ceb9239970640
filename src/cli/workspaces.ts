/** Opens the workspace around the current folder, under the flags that a command was given. */
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { Failure } from "../host/failure";
import { findWorkspace, type WorkspaceOnDisk } from "../project/open-workspace";
import type { Project } from "../project/project";
import { RunBudget } from "../starlark/budget";
import { LoadedWorkspace } from "../workspace/workspace";
import type { Values } from "./command";
import { badOverride } from "./options/bazel-flags";
import { budgetOptionsFrom, LIMIT_OPTIONS } from "./options/limits";
import { OUTSIDE_OPTION } from "./reporters/passed-over";

export const RC_OPTIONS = {
  bazelrc: { value: "FILE", collects: true, help: "Also read this file, after the workspace's .bazelrc" },
  home_rc: { help: "Also read .bazelrc in your home folder" },
  system_rc: { help: "Also read the system's bazelrc" },
  noworkspace_rc: { help: "Do not read the workspace's .bazelrc" },
  ...LIMIT_OPTIONS,
  ...OUTSIDE_OPTION,
} as const;

export const WORKSPACE_OPTIONS = {
  strict: { help: "Fail if anything could not be seen" },
  ...RC_OPTIONS,
} as const;

export interface Opened extends WorkspaceOnDisk {
  readonly workspace: LoadedWorkspace;
  /** The words that are no flags. */
  readonly operands: readonly string[];
}

export function openWorkspace(
  project: Project,
  command: string,
  words: readonly string[],
  values: Values<typeof RC_OPTIONS>,
): Opened {
  const budget = new RunBudget(budgetOptionsFrom(values));
  const found = findWorkspace(project);
  const system =
    process.platform === "win32"
      ? join(process.env["ProgramData"] ?? "", "bazel.bazelrc")
      : "/etc/bazel.bazelrc";
  const named = (values.bazelrc ?? [])
    .filter((path) => path !== "/dev/null")
    .map((path) => resolve(path).replaceAll("\\", "/"));
  const optional = [
    values.system_rc && system,
    !values.noworkspace_rc && ".bazelrc",
    values.home_rc && join(homedir(), ".bazelrc"),
  ];
  const rcFiles = [...optional.flatMap((path) => (path ? path.replaceAll("\\", "/") : [])), ...named];
  for (const path of rcFiles.filter((each) => each !== ".bazelrc")) {
    project.checkout.demandIfLinked(path, "read");
    project.checkout.allow(path);
  }
  const missing = named.find((path) => found.files.read(path) === null);
  if (missing !== undefined) throw new Failure(`there is no file ${missing}`);
  const options = { ...found.options, command, flags: words, rcFiles, budget };
  const workspace = new LoadedWorkspace(found.files, options);
  for (const { word, value } of workspace.flags.every("override_repository")) {
    const [, path = ""] = /=(?:%workspace%\/?)?(.*)/s.exec(value) ?? [];
    if (!word.place && (!value.includes("=") || !found.files.list(path))) throw badOverride(value);
  }
  return { ...found, options, workspace, operands: workspace.flags.operands.map(({ text }) => text) };
}
