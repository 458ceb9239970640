/** A workspace as the library hands it out: all that it gives is plain data. */
import { treeOfTexts } from "../files/overlay";
import { HEAP } from "../host/heap";
import { findWorkspace, type WorkspaceOnDisk } from "../project/open-workspace";
import { Project } from "../project/project";
import type { TargetRecord } from "../query/outputs/record-types";
import { recordOf } from "../query/outputs/records";
import { runQuery } from "../query/query";
import { searchOptionsOf } from "../query/search";
import { RunBudget } from "../starlark/budget";
import { checkLimits, DEFAULT_RUN_LIMITS, LimitError, type RunLimits } from "../starlark/limits";
import { diagnose, SourceError, type Diagnostic } from "../text/diagnostic";
import { Source } from "../text/source";
import { blindSpotsOf } from "../workspace/blind-spots";
import { LoadedWorkspace } from "../workspace/workspace";

export interface WorkspaceOptions {
  /** Bazel's flags, as on the command line of `larkit query`. */
  readonly flags?: readonly string[];
  /** Each query has these anew, but for `memoryBytes`, which counts all that the workspace holds. */
  readonly limits?: Partial<RunLimits>;
  /** Follow links and paths that lead out of the checkout, as `--allow-outside` does. */
  readonly allowOutside?: boolean;
}

export interface QueryResult {
  readonly targets: readonly TargetRecord[];
  /** If there are any, the targets are those that could be found in spite of them. A limit leaves none. */
  readonly errors: readonly Diagnostic[];
  /** What could not be seen, in all that this workspace has loaded so far. */
  readonly unseen: { readonly repositories: readonly string[]; readonly partialPackages: readonly string[] };
  /** The paths that lead out of the checkout, or that git keeps off the disk. It is absent if there are none. */
  readonly passedOver?: readonly string[];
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
  options: WorkspaceOptions = {},
): Workspace {
  const { flags, limits, allowOutside = false } = options;
  checkLimits(limits, DEFAULT_RUN_LIMITS);
  const onDisk =
    typeof where === "string"
      ? findWorkspace(new Project({ start: where, allowsOutside: allowOutside }))
      : null;
  const files = onDisk?.files ?? treeOfTexts(where as Record<string, string>);
  const open = (): LoadedWorkspace =>
    new LoadedWorkspace(files, { ...onDisk?.options, flags, budget: new RunBudget({ limits, heap: HEAP }) });
  let current: LoadedWorkspace | undefined;
  /** A limit leaves files half run, so the loader is dropped with all that it holds. */
  const load = <Result>(
    work: (loader: LoadedWorkspace) => Result,
    stopped: (error: LimitError) => Result,
  ): Result => {
    try {
      current?.budget.renew();
      return work((current ??= open()));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      current = undefined;
      return stopped(error);
    }
  };
  // Wrong flags are thrown here. A limit comes up again in the first query, which reports it.
  load(
    () => undefined,
    () => undefined,
  );
  return {
    root: onDisk?.files.root ?? null,
    packages: () =>
      load(
        (loader) => (loader.layoutOf(loader.main)?.packagesBelow("") ?? []).map((path) => `//${path}`),
        (error) => {
          throw new SourceError(diagnosticOf(error, new Source("<workspace>", "")));
        },
      ),
    query(expression) {
      const source = new Source("<query>", expression);
      return load(
        (loader) => answer(loader, source, onDisk),
        (error) => ({
          targets: [],
          errors: [diagnosticOf(error, source)],
          unseen: { repositories: [], partialPackages: [] },
        }),
      );
    },
  };
}

function answer(loader: LoadedWorkspace, source: Source, onDisk: WorkspaceOnDisk | null): QueryResult {
  const options = searchOptionsOf(loader.flags, onDisk?.folder ?? "");
  const { targets, errors, search } = runQuery(loader, source, options);
  const records = targets.map((target) => recordOf(target, search));
  const passedOver = onDisk
    ? Array.from(onDisk.project.checkout.passedOver.keys(), (path) => onDisk.files.pathOf(path))
    : [];
  return {
    targets: records,
    errors,
    unseen: blindSpotsOf(loader),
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
