/** The real workspaces that a comparison is given, and what their BUILD files declare. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { joinPath } from "../../src/files/file-tree";
import type { WorkspaceOnDisk } from "../../src/project/open-workspace";
import { stringKeyword } from "../../src/syntax/calls";
import type { Call } from "../../src/syntax/nodes";
import { parseSource } from "../../src/syntax/parse";
import { Source } from "../../src/text/source";
import { isManual } from "../../src/verify/graph/node";
import { LoadedWorkspace } from "../../src/workspace/workspace";

/** A top-level call with a name, and no `manual` tag. */
export interface Declaration {
  readonly home: WorkspaceOnDisk;
  readonly folder: string;
  readonly path: string;
  readonly source: Source;
  readonly call: Call;
  readonly label: string;
}

/** Each folder that is one, or else those directly in it. A copy of a nested one would lose its links to the outer. */
export function workspacesIn(folders: readonly string[]): string[] {
  const isWorkspace = (root: string): boolean =>
    ["MODULE.bazel", "WORKSPACE"].some((name) => existsSync(join(root, name)));
  return folders.flatMap((folder) =>
    isWorkspace(folder)
      ? [folder]
      : readdirSync(folder)
          .map((name) => join(folder, name))
          .filter(isWorkspace),
  );
}

/** Those that Bazel 4.2 can load. */
export function oldWorkspacesIn(folders: readonly string[]): string[] {
  return workspacesIn(folders).filter((root) => !existsSync(join(root, "MODULE.bazel")));
}

export function declarationsIn(home: WorkspaceOnDisk): Declaration[] {
  const workspace = new LoadedWorkspace(home.files, { ...home.options, command: "build" });
  const layout = workspace.layoutOf(workspace.main);
  return (layout?.packagesBelow("") ?? []).flatMap((folder) => {
    const path = joinPath(folder, layout?.buildFileIn(folder) ?? "");
    const source = home.files.read(path) ?? new Source(path, "");
    return parseSource(source).root.body.flatMap((call) => {
      const name = call.kind === "Call" ? stringKeyword(call, "name") : undefined;
      const target = workspace.package(workspace.main.package(folder))?.targets.get(name ?? "");
      return call.kind !== "Call" ||
        name === undefined ||
        source.slice(call).includes('"manual"') ||
        (target?.kind === "rule" && isManual(target))
        ? []
        : { home, folder, path, source, call, label: `//${folder}:${name}` };
    });
  });
}
