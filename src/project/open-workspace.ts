/** Finds the workspace around a folder, and all that loading it needs from the machine. */
import { dirname, join, relative, resolve, sep } from "node:path";
import { WORKSPACE_MARKERS } from "../bazel/file-kinds";
import type { HostSystem } from "../bazel/flags/flags";
import { BUILT_IN_MODELS } from "../host/built-in-models";
import type { Checkout } from "../host/disk/checkout";
import type { DiskTree } from "../host/disk/disk-tree";
import type { Folder } from "../host/disk/folders";
import { exists } from "../host/disk/system";
import { Failure } from "../host/failure";
import { listOf } from "../text/spelling";
import type { WorkspaceOptions } from "../workspace/workspace";
import type { Project } from "./project";

export interface WorkspaceOnDisk {
  readonly project: Project;
  readonly files: DiskTree;
  /** The path from the root to the folder that was asked about. */
  readonly folder: string;
  readonly options: WorkspaceOptions;
}

const SYSTEMS: Readonly<Record<string, HostSystem>> = {
  darwin: "macos",
  win32: "windows",
  freebsd: "freebsd",
  openbsd: "openbsd",
};

export function findWorkspace(project: Project, start = project.checkout.start.path): WorkspaceOnDisk {
  const { checkout } = project;
  const here = checkout.folders.at(resolve(start));
  const root = here.nearest((folder) => WORKSPACE_MARKERS.some((marker) => folder.hasFile(marker)));
  if (!root)
    throw new Failure(
      `${here.path} is in no Bazel workspace: no folder above it has a ${listOf(WORKSPACE_MARKERS, "or")} file`,
    );
  const settings = project.settings.ownSettingsIn(root);
  const options = {
    repositories: settings.repositories,
    models: settings.models.map((folder) => relative(root.path, folder).replaceAll(sep, "/")),
    builtInModels: BUILT_IN_MODELS,
    bazelVersion: project.options.bazelVersion,
    externalFolder: externalFolderOf(root, checkout),
    host: SYSTEMS[process.platform] ?? "linux",
    hostCpu: { x64: "x86_64", arm64: "aarch64" }[process.arch as string] ?? process.arch,
  };
  return {
    project,
    files: project.treeAt(root.path),
    folder: root.pathTo(here, "").slice(0, -1),
    options,
  };
}

export function badOverride(value: string): Failure {
  return new Failure(
    `\`--override_repository\` takes NAME=DIR, with a folder that exists, and not \`${value}\``,
  );
}

/** Bazel's convenience links lead into `execroot` in its output base, beside which it keeps the repositories. */
function externalFolderOf(root: Folder, checkout: Checkout): string | undefined {
  const repository = checkout.repositoryOf(root);
  for (const name of ["bazel-out", `bazel-${root.name}`, "bazel-bin"]) {
    if (root.entry(name) !== "link") continue;
    if (repository?.tracks(root, name)) {
      checkout.passesOver({ path: root.child(name), obstacle: "committed-output" });
      continue;
    }
    const real = root.realPathOf(name);
    const at = real.lastIndexOf(`${sep}execroot${sep}`);
    const folder = (at < 0 ? [] : [real.slice(0, at), real])
      .map((base) => join(base, "external"))
      .find(exists);
    if (folder === undefined) continue;
    // Without git, nothing tells Bazel's output from a copy that the checkout brings.
    if (repository || !checkout.isInside(dirname(folder))) checkout.trust(folder);
    return folder;
  }
  return undefined;
}
