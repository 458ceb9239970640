import { Overlay } from "../files/overlay";
import { Failure } from "../host/failure";
import { findAffected, type Cause } from "../query/affected";
import { sorted } from "../query/functions";
import { Search } from "../query/search";
import type { Diagnostic } from "../text/diagnostic";
import { Source } from "../text/source";
import type { Target } from "../workspace/graph/package";
import { testsIn } from "../workspace/graph/suites";
import { LoadedWorkspace } from "../workspace/workspace";
import { filesAsOf } from "./files-as-of";
import type { Opened } from "./load-workspace";

export interface AffectedRequest {
  /** The git revision that the working tree is compared with. */
  readonly since: string;
  readonly patterns: readonly string[];
  readonly onlyTests: boolean;
}

export interface Affected {
  readonly targets: readonly Target[];
  readonly causes: ReadonlyMap<Target, Cause>;
  /** If there are any, the targets are those that could be found in spite of them. */
  readonly errors: readonly Diagnostic[];
  readonly changedFiles: number;
}

export function affectedTargets(
  { project, workspace, folder, files, options }: Opened,
  { since, patterns, onlyTests }: AffectedRequest,
): Affected {
  const changes = filesAsOf(since, files);
  // If the flags' files differ, everything is affected; so today's stand in for them, and are known to be sound.
  const earlier = new Map([...changes].filter(([path]) => !workspace.rcFiles.paths.includes(path)));
  const before = new LoadedWorkspace(new Overlay(files, earlier), options);

  const source = new Source("<patterns>", patterns.join(" "));
  const search = new Search(workspace, source, { folder });
  const matched = search.matchAll(patterns, { start: 0, end: source.text.length });
  const mayBeTests = [...matched].filter(mayDeclareTests);
  const follow = search.follow.bind(search);
  const roots = onlyTests ? new Set([...testsIn(matched, follow), ...mayBeTests]) : matched;
  const causes = findAffected(before, search, roots, new Set(changes.keys()));
  if ([...project.checkout.passedOver.values()].includes("sparse"))
    throw new Failure(
      "what is affected cannot be known in this sparse checkout; widen it, or name patterns within it",
    );
  const targets = sorted([...roots].filter((target) => causes.has(target)));
  return { targets, causes, errors: search.errors, changedFiles: changes.size };
}

/** A macro that is not known in full is likely to declare tests if `test` is a word of its name. */
function mayDeclareTests(target: Target): boolean {
  if (target.kind !== "rule") return false;
  const { name, traits } = target.ruleClass;
  const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();
  return (
    (traits.origin === "unknown" || traits.derives === true) &&
    /(^|_)(unit|py|doc|g)?tests?(suite)?(_|$)/.test(words)
  );
}
