/** The options of every command that loads the workspace. */
import { loadWorkspace, type Opened } from "../../project/load-workspace";
import type { Project } from "../../project/project";
import type { Values } from "../command";
import { OUTSIDE_OPTION } from "../reporters/passed-over";
import { VERSION_OPTION } from "./bazel-version";
import { LIMIT_OPTIONS, limitsFrom } from "./limits";

export const RC_OPTIONS = {
  bazelrc: { value: "FILE", collects: true, help: "Also read this file, after the workspace's .bazelrc" },
  home_rc: { help: "Also read .bazelrc in your home folder" },
  system_rc: { help: "Also read the system's bazelrc" },
  noworkspace_rc: { help: "Do not read the workspace's .bazelrc" },
  ...VERSION_OPTION,
  ...LIMIT_OPTIONS,
  ...OUTSIDE_OPTION,
} as const;

export const WORKSPACE_OPTIONS = {
  "list-unseen": { help: "Name each repository and package that could not be seen in full" },
  strict: { help: "Fail if anything could not be seen" },
  ...RC_OPTIONS,
} as const;

export function openWorkspace(
  project: Project,
  command: string,
  words: readonly string[],
  values: Values<typeof RC_OPTIONS>,
): Opened {
  const rc = {
    system: values.system_rc,
    workspace: !values.noworkspace_rc,
    home: values.home_rc,
    named: values.bazelrc,
  };
  return loadWorkspace(project, { command, words, rc, limits: limitsFrom(values) });
}
