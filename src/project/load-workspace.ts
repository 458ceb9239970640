/** Loads the workspace around the project's folder, under Bazel's flags and the files that hold more of them. */
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { Failure } from "../host/failure";
import { HEAP } from "../host/heap";
import { RunBudget, type BudgetOptions } from "../starlark/budget";
import { LoadedWorkspace } from "../workspace/workspace";
import { badOverride, findWorkspace, type WorkspaceOnDisk } from "./open-workspace";
import type { Project } from "./project";

const WORKSPACE_RC = ".bazelrc";

/** Which bazelrc files are read. By default, only the workspace's is. */
export interface RcChoice {
  readonly system?: boolean | undefined;
  readonly workspace?: boolean | undefined;
  readonly home?: boolean | undefined;
  /** These are read last, and must exist. */
  readonly named?: readonly string[] | undefined;
}

export interface WorkspaceRequest {
  /** The command of Bazel's whose flags hold. */
  readonly command: string;
  /** Bazel's flags, which may be mixed with operands. */
  readonly words?: readonly string[];
  readonly rc?: RcChoice;
  readonly limits?: BudgetOptions;
}

export interface Opened extends WorkspaceOnDisk {
  readonly workspace: LoadedWorkspace;
  /** The words that are no flags. */
  readonly operands: readonly string[];
}

export function loadWorkspace(project: Project, request: WorkspaceRequest): Opened {
  const { command, words = [], rc = {}, limits } = request;
  const budgeting = { ...limits, heap: HEAP };
  const found = findWorkspace(project);
  const options = { ...found.options, command, flags: words, rcFiles: admitRcFiles(found, rc) };
  const workspace =
    project.options.reuse?.open(found.files, options, budgeting) ??
    new LoadedWorkspace(found.files, { ...options, budget: new RunBudget(budgeting) });
  for (const { word, value } of workspace.flags.every("override_repository")) {
    const [, path = ""] = /=(?:%workspace%\/?)?(.*)/s.exec(value) ?? [];
    if (!word.place && (!value.includes("=") || !found.files.list(path))) throw badOverride(value);
  }
  return {
    ...found,
    options: workspace.options,
    workspace,
    operands: workspace.flags.operands.map(({ text }) => text),
  };
}

/** Gives the paths of the chosen files in Bazel's order, and allows those that lie outside the checkout. */
function admitRcFiles({ project, files }: WorkspaceOnDisk, choice: RcChoice): string[] {
  const named = (choice.named ?? [])
    .filter((path) => path !== "/dev/null")
    .map((path) => withSlashes(resolve(path)));
  const paths: string[] = [];
  if (choice.system) paths.push(withSlashes(systemRcFile()));
  if (choice.workspace !== false) paths.push(WORKSPACE_RC);
  if (choice.home) paths.push(withSlashes(join(homedir(), ".bazelrc")));
  paths.push(...named);
  for (const path of paths.filter((each) => each !== WORKSPACE_RC)) {
    project.checkout.demandIfLinked(path, "read");
    project.checkout.allow(path);
  }
  const missing = named.find((path) => files.read(path) === null);
  if (missing !== undefined) throw new Failure(`there is no file ${missing}`);
  return paths;
}

function systemRcFile(): string {
  if (process.platform !== "win32") return "/etc/bazel.bazelrc";
  return join(process.env["ProgramData"] ?? "", "bazel.bazelrc");
}

function withSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}
