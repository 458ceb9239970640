/** Finds the workspace around a folder, and all that loading it needs from the machine. */
import { existsSync, realpathSync } from "node:fs";
import { basename, join, resolve, sep } from "node:path";
import { WORKSPACE_MARKERS } from "../bazel/file-kinds";
import type { HostSystem } from "../bazel/flags";
import { listOf } from "../text/spelling";
import type { WorkspaceOptions } from "../workspace/workspace";
import { DiskTree } from "./disk-tree";
import { Failure } from "./failure";
import { Folders } from "./folders";
import { SettingsLookup } from "./settings/lookup";

export interface WorkspaceOnDisk {
  readonly files: DiskTree;
  /** The folder that was asked about, from the root. */
  readonly folder: string;
  readonly options: WorkspaceOptions;
}

const SYSTEMS: Readonly<Record<string, HostSystem>> = {
  darwin: "macos",
  win32: "windows",
  freebsd: "freebsd",
  openbsd: "openbsd",
};

export function findWorkspace(start: string): WorkspaceOnDisk {
  const folders = new Folders();
  const here = folders.at(resolve(start));
  const root = here.nearest((folder) => WORKSPACE_MARKERS.some((marker) => folder.hasFile(marker)));
  if (!root)
    throw new Failure(
      `${here.path} is in no Bazel workspace: no folder above it has a ${listOf(WORKSPACE_MARKERS, "or")} file`,
    );
  const settings = new SettingsLookup(folders, undefined).settingsIn(root);
  const options = {
    repositories: settings.repositories,
    externalFolder: externalFolderOf(root.path),
    host: SYSTEMS[process.platform] ?? "linux",
    hostCpu: { x64: "x86_64", arm64: "aarch64" }[process.arch as string] ?? process.arch,
  };
  return { files: new DiskTree(root.path), folder: root.pathTo(here, "").slice(0, -1), options };
}

/** Bazel's convenience links lead into `execroot` in its output base, beside which it keeps the repositories. */
function externalFolderOf(root: string): string | undefined {
  const links = ["bazel-out", `bazel-${basename(root)}`, "bazel-bin"]
    .map((name) => join(root, name))
    .filter(existsSync);
  return links
    .flatMap((link) => {
      const real = realpathSync.native(link);
      const at = real.lastIndexOf(`${sep}execroot${sep}`);
      return [...(at < 0 ? [] : [real.slice(0, at)]), real].map((base) => join(base, "external"));
    })
    .find(existsSync);
}
