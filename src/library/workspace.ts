/** A workspace as the library hands it out: all that it gives is plain data. */
import { isAbsolute } from "node:path";
import { resolvePath } from "../files/file-tree";
import { LiveWorkspace } from "../project/live-workspace";
import type { WorkspaceOnDisk } from "../project/open-workspace";
import { Project } from "../project/project";
import type { TargetRecord } from "../query/outputs/record-types";
import { recordOf } from "../query/outputs/records";
import { runQuery } from "../query/query";
import { searchOptionsOf } from "../query/search";
import { checkLimits, DEFAULT_RUN_LIMITS, LimitError, type RunLimits } from "../starlark/limits";
import { diagnose, SourceError, type Diagnostic } from "../text/diagnostic";
import { Source } from "../text/source";
import { blindSpotsOf, hiddenPathsOf } from "../workspace/blind-spots";
import type { LoadedWorkspace } from "../workspace/workspace";

export interface WorkspaceOptions {
  /** Bazel's flags, as on the command line of `larkit query`. */
  readonly flags?: readonly string[];
  /** The version of Bazel to load as, such as `9.0.0`, in place of the one that the workspace asks for. */
  readonly bazelVersion?: string;
  /** Each query has these anew, but for `memoryBytes`, which counts all that the workspace holds. */
  readonly limits?: Partial<RunLimits>;
  /** This follows links and paths that lead out of the checkout, as `--allow-outside` does. */
  readonly allowOutside?: boolean;
}

export interface QueryResult {
  readonly targets: readonly TargetRecord[];
  /** If there are any, the targets are those that could be found in spite of them. A limit leaves none. */
  readonly errors: readonly Diagnostic[];
  /** What this query could not see. */
  readonly unseen: { readonly repositories: readonly string[]; readonly partialPackages: readonly string[] };
  /** The paths that lead out of the checkout, or that git keeps off the disk. It is absent if there are none. */
  readonly passedOver?: readonly string[];
}

export interface QueryOptions {
  /** The query asks this now and then. Once it gives true, the query throws a `CancelledError`. */
  readonly isCancelled?: () => boolean;
}

/** It loads each package when a query first needs it, and keeps it until `update` says that its files have changed. */
export interface Workspace {
  /** This is absolute, and null for a workspace in memory. */
  readonly root: string | null;
  /** Gives names such as `//app/ui`, and evaluates nothing. */
  packages(): string[];
  /** Throws a `SourceError` for a malformed query. */
  query(expression: string, options?: QueryOptions): QueryResult;
  /**
   * Takes the paths of the files and folders that have changed on disk. It also takes new texts by their paths, which
   * then stand in place of what is on disk; null takes a file away. A path is absolute, or starts at the root.
   */
  update(changes: readonly string[] | Readonly<Record<string, string | null>>): void;
}

/** Takes a folder in a workspace, or the texts of a workspace's files by their paths. */
export function openWorkspace(
  where: string | Readonly<Record<string, string>> = ".",
  options: WorkspaceOptions = {},
): Workspace {
  const { flags, limits, bazelVersion, allowOutside = false } = options;
  checkLimits(limits, DEFAULT_RUN_LIMITS);
  const project =
    typeof where === "string" ? new Project({ start: where, allowsOutside: allowOutside }) : null;
  const live = new LiveWorkspace(project, { flags, limits, bazelVersion });
  const pathOf = (path: string): string =>
    live.onDisk && isAbsolute(path) ? live.onDisk.files.pathOf(path) : resolvePath("", path);
  const update: Workspace["update"] = (changes) => {
    if (Array.isArray(changes))
      for (const path of changes as readonly string[]) live.noteChange(pathOf(path));
    else for (const [path, text] of Object.entries(changes)) live.setText(pathOf(path), text);
  };
  if (typeof where !== "string") update(where);
  // Wrong flags are thrown here. A limit comes up again in the first query, which reports it.
  withinLimits(
    () => live.ask(() => undefined),
    () => undefined,
  );
  return {
    root: live.onDisk?.files.root ?? null,
    update,
    packages: () =>
      withinLimits(
        () =>
          live.ask((loaded) =>
            (loaded.layoutOf(loaded.main)?.packagesBelow("") ?? []).map((path) => `//${path}`),
          ),
        (error) => {
          throw new SourceError(diagnosticOf(error, new Source("<workspace>", "")));
        },
      ),
    query(expression, { isCancelled } = {}) {
      const source = new Source("<query>", expression);
      return withinLimits(
        () => live.ask((loaded) => answer(loaded, source, live.onDisk), isCancelled),
        (error) => ({
          targets: [],
          errors: [diagnosticOf(error, source)],
          unseen: { repositories: [], partialPackages: [] },
        }),
      );
    },
  };
}

function withinLimits<Result>(work: () => Result, stopped: (error: LimitError) => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError) return stopped(error);
    throw error;
  }
}

function answer(workspace: LoadedWorkspace, source: Source, onDisk: WorkspaceOnDisk | null): QueryResult {
  const options = searchOptionsOf(workspace.flags, onDisk?.folder ?? "");
  const { targets, errors, search } = runQuery(workspace, source, options);
  const records = targets.map((target) => recordOf(target, search));
  const hiders = hiddenPathsOf(workspace).map((path) => onDisk?.files.hiderOf(path));
  const passedOver = [...new Set(hiders)].filter((path) => path !== undefined).sort();
  return {
    targets: records,
    errors,
    unseen: blindSpotsOf(workspace),
    ...(passedOver.length > 0 && { passedOver }),
  };
}

function diagnosticOf({ diagnostic, message, hint }: LimitError, fallback: Source): Diagnostic {
  return (
    diagnostic ??
    diagnose(fallback, { start: 0, end: 0 }, { rule: "limit", severity: "error", message, hint })
  );
}

export function query(
  expression: string,
  options: WorkspaceOptions & { readonly folder?: string } = {},
): QueryResult {
  return openWorkspace(options.folder, options).query(expression);
}
