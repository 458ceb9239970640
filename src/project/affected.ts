import { FlagError } from "../bazel/flags/bazelrc";
import { Overlay } from "../files/overlay";
import { Failure } from "../host/failure";
import { findAffected, type Cause } from "../query/affected/affected";
import { incompatibleAmong } from "../query/affected/compatibility";
import { labelIn } from "../query/affected/detector";
import { testsAmong } from "../query/affected/tests";
import { sorted } from "../query/functions";
import { Search } from "../query/search";
import { SourceError, type Diagnostic } from "../text/diagnostic";
import { Source } from "../text/source";
import type { Target } from "../workspace/graph/package";
import { matchPattern } from "../workspace/graph/patterns";
import { LoadedWorkspace } from "../workspace/workspace";
import { filesAsOf, type Baseline } from "./files-as-of";
import type { Opened } from "./load-workspace";

export interface AffectedRequest {
  readonly baseline: Baseline;
  readonly patterns: readonly string[];
  /** With this, only tests are listed. */
  readonly tests?: { readonly withManual: boolean; readonly withIncompatible: boolean } | undefined;
}

export interface Affected {
  readonly targets: readonly Target[];
  readonly causes: ReadonlyMap<Target, Cause>;
  /** If there are any, the targets are those that could be found in spite of them. */
  readonly errors: readonly Diagnostic[];
  readonly changedFiles: number;
  /** These tests are affected, and were left out since the platform cannot build them. */
  readonly incompatible: readonly Target[];
}

export function affectedTargets(opened: Opened, { baseline, patterns, tests }: AffectedRequest): Affected {
  const { project, workspace, folder, files, options } = opened;
  const changes = filesAsOf(baseline, files);
  project.options.reuse?.noteWithoutPast(changes.withoutPast);
  // If the flags differ, everything is affected; so today's stand in for them, and are known to be sound.
  const earlier = new Map([...changes.texts].filter(([path]) => !workspace.rcFiles.paths.includes(path)));
  const before = earlier.size > 0 ? new LoadedWorkspace(new Overlay(files, earlier), options) : workspace;

  const source = new Source("<patterns>", patterns.join(" "));
  const search = new Search(workspace, source, { folder });
  const matched = search.matchAll(patterns, { start: 0, end: source.text.length });
  const named = new Set(
    patterns
      .filter((pattern) => !pattern.startsWith("-"))
      .map((pattern) => matchPattern(workspace, pattern, folder))
      .flatMap(({ targets, isWildcard }) => (isWildcard ? [] : targets)),
  );
  const roots = tests ? testsAmong(matched, search, (test) => tests.withManual || named.has(test)) : matched;
  const causes = findAffected(before, search, roots, changes);
  if ([...project.checkout.passedOver.values()].includes("sparse"))
    throw new Failure(
      "what is affected cannot be known in this sparse checkout; widen it, or name patterns within it",
    );
  const found = [...roots].filter((target) => causes.has(target));
  const unasked = tests && !tests.withIncompatible ? found.filter((test) => !named.has(test)) : [];
  const incompatible = incompatibleTests(opened, unasked);
  return {
    targets: sorted(found.filter((target) => !incompatible.has(target))),
    causes,
    errors: search.errors,
    changedFiles: changes.paths.size,
    incompatible: sorted([...incompatible]),
  };
}

/** The platform is that of `bazel test`. If the flags of that command cannot be read, no test is left out. */
function incompatibleTests({ files, options }: Opened, tests: readonly Target[]): Set<Target> {
  if (tests.length === 0) return new Set();
  try {
    const testing = new LoadedWorkspace(files, { ...options, command: "test" });
    const twins = new Map(tests.map((test) => [testing.find(labelIn(testing, test.label)), test]));
    const rules = [...twins.keys()].filter((twin) => twin?.kind === "rule");
    return new Set(incompatibleAmong(testing, rules).flatMap((rule) => twins.get(rule) ?? []));
  } catch (error) {
    const isOfFile = error instanceof SourceError;
    if (isOfFile || (error instanceof FlagError && error.message.includes("config"))) return new Set();
    throw error;
  }
}
