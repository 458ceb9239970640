/** A workspace as the library hands it out: all that it gives is plain data. */
import type { TargetRecord } from "../query/outputs/record-types";
import { recordOf } from "../query/outputs/records";
import { runQuery } from "../query/query";
import { searchOptionsOf } from "../query/search";
import type { Diagnostic } from "../text/diagnostic";
import { treeOfTexts } from "../text/overlay";
import { Source } from "../text/source";
import { blindSpotsOf } from "../workspace/blind-spots";
import { Workspace as Loader } from "../workspace/workspace";
import { heapSize } from "./evaluation";
import { findWorkspace } from "./open-workspace";

export interface WorkspaceOptions {
  /** Bazel's flags, as on the command line of `larkit query`. */
  readonly flags?: readonly string[];
}

export interface QueryResult {
  readonly targets: readonly TargetRecord[];
  /** If there are any, the targets are those that could be found in spite of them. */
  readonly errors: readonly Diagnostic[];
  /** What could not be seen, in all that this workspace has loaded so far. */
  readonly unseen: { readonly repositories: readonly string[]; readonly partialPackages: readonly string[] };
}

/** It loads each package when a query first needs it, and does not see later changes to that package's files. */
export interface Workspace {
  /** Absolute; null for a workspace in memory. */
  readonly root: string | null;
  /** Such as `//app/ui`. Nothing is evaluated for this. */
  packages(): string[];
  /** Throws a `SourceError` for a malformed query. */
  query(expression: string): QueryResult;
}

/** Takes a folder in a workspace, or the texts of a workspace's files by their paths. */
export function openWorkspace(
  where: string | Readonly<Record<string, string>> = ".",
  { flags }: WorkspaceOptions = {},
): Workspace {
  const onDisk = typeof where === "string" ? findWorkspace(where) : null;
  const files = onDisk?.files ?? treeOfTexts(where as Record<string, string>);
  const loader = new Loader(files, { heapSize, ...onDisk?.options, flags });
  return {
    root: onDisk?.files.root ?? null,
    packages: () => (loader.layoutOf(loader.main)?.packagesBelow("") ?? []).map((path) => `//${path}`),
    query(expression) {
      const options = searchOptionsOf(loader.flags, onDisk?.folder ?? "");
      const { targets, errors, search } = runQuery(loader, new Source("<query>", expression), options);
      return {
        targets: targets.map((target) => recordOf(target, search)),
        errors,
        unseen: blindSpotsOf(loader),
      };
    },
  };
}

export function query(
  expression: string,
  options: WorkspaceOptions & { readonly folder?: string } = {},
): QueryResult {
  return openWorkspace(options.folder, options).query(expression);
}
