/** Evaluates a plan, and refuses it unless the target graph differs in just the way that was intended. */
import { BUILD_FILE_NAMES } from "../../bazel/file-kinds";
import { isWithin, splitPath } from "../../files/file-tree";
import { Source } from "../../text/source";
import { mapValue, type AttributeValue } from "../../workspace/graph/attribute";
import { Comparison, type Difference, type TargetChange } from "../../workspace/graph/difference";
import { Label } from "../../workspace/graph/labels";
import type { Package, Target } from "../../workspace/graph/package";
import { changedIn } from "../../workspace/inputs";
import { Evaluation } from "../../workspace/loading/evaluation";
import { Locator } from "../../workspace/locate";
import type { Problem } from "../../workspace/problem";
import { setupProblemsOf } from "../../workspace/repositories/setup-problems";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { labelOfFile } from "../plan/loads";
import type { Plan } from "../plan/plan";
import { Refusal } from "../plan/refusal";
import type { OldNames } from "../references/mentions-left";
import { brokenEdges } from "./broken-edges";
import { reportChange } from "./change-report";
import { canonicalText, type Renaming } from "./renaming";

export interface Expectation {
  readonly renaming?: Renaming;
  readonly mayDiffer?: (difference: Difference, change: TargetChange) => boolean;
  readonly mayAppear?: (target: Target) => boolean;
  readonly mayVanish?: (target: Target) => boolean;
  /** Packages that must be looked at although none of their files changes, such as those that use a target. */
  readonly involved?: Iterable<Package>;
  /** Files that do not change, and may need what the change takes away. */
  readonly doubted?: readonly string[];
}

export interface Proof {
  readonly plan: Plan;
  /** This counts the packages that were compared, and whose targets are all known. */
  readonly provedPackages: number;
  /** The changed files that no evaluated target vouches for in full. */
  readonly unproved: readonly string[];
  /** Whether the change deletes code, rather than respelling it. */
  readonly removes?: boolean;
  /** The names that the change takes away, which other files may still mention. */
  readonly oldNames?: OldNames;
}

const MOST_SHOWN = 12;

export function prove(plan: Plan, expectation: Expectation = {}): Proof {
  plan.tidy();
  const { workspace: before } = plan.workbench;
  const after = plan.evaluate();
  const old = packagesToCompare(plan, after, expectation);
  const folders = [
    ...old.map(({ buildFile }) => plan.movedPath(buildFile.path)),
    ...plan.changes.flatMap(({ from, to }) =>
      to !== null && from !== to && BUILD_FILE_NAMES.includes(splitPath(to)[1]) ? to : [],
    ),
  ].map((path) => splitPath(path)[0]);
  const now = [...new Set(folders)].flatMap((path) => after.package(after.main.package(path)) ?? []);

  const locator = new Locator(after);
  const fresh = newProblems(old, now, expectation.renaming);
  const inSetup = setupProblemsOf(after).slice(setupProblemsOf(before).length);
  const faults = [...fresh, ...brokenModules(plan, after), ...inSetup].map((problem) =>
    locator.diagnose(problem),
  );
  if (faults.length === 0)
    faults.push(
      ...unexpectedChanges(old, now, expectation).map((change) => reportChange(change, expectation.renaming)),
    );
  if (faults.length === 0)
    faults.push(
      ...brokenEdges(before, old, after, now, expectation.renaming).map((problem) =>
        locator.diagnose(problem),
      ),
    );
  if (faults.length > 0) {
    const all = [
      ...new Map(faults.map((each) => [[each.path, each.line, each.message].join(), each])).values(),
    ];
    const more = all.length > MOST_SHOWN ? ` (${all.length - MOST_SHOWN} more are not shown)` : "";
    throw new Refusal(`the build would not mean the same${more}`, all.slice(0, MOST_SHOWN));
  }
  const unproved = [
    ...new Set([
      ...unprovedFiles(plan, now),
      ...(plan.changes.length > 0 ? (expectation.doubted ?? []) : []),
    ]),
  ];
  return {
    plan,
    provedPackages: now.filter(({ isPartial, isAborted }) => !isPartial && !isAborted).length,
    unproved,
  };
}

/** Evaluation is deterministic, so a package whose inputs are untouched need not be loaded again. */
function packagesToCompare(
  plan: Plan,
  after: LoadedWorkspace,
  { involved = [] }: Expectation,
): readonly Package[] {
  const { workspace, packages } = plan.workbench;
  if (workspace.needsAllAnewIn(after.files)) return packages;
  const hasChanged = changedIn(after.files);
  // Loading does not ask whether a source file exists, so a package also counts if a file comes to it or goes.
  const comingOrGoing = plan.changes
    .filter(({ from, to }) => from !== to)
    .flatMap(({ from, to }) => [from, to]);
  const wanted = new Set(involved);
  return packages.filter(
    (loaded) =>
      wanted.has(loaded) ||
      hasChanged(loaded.inputs) ||
      comingOrGoing.some((path) => path !== null && isWithin(loaded.id.path, path)),
  );
}

/** A package that was broken may stay as broken as it was. */
function newProblems(
  old: readonly Package[],
  now: readonly Package[],
  renaming: Renaming | undefined,
): Problem[] {
  const counts = new Map(
    old.map(({ buildFile, problems }) => [
      (renaming?.label(buildFile) ?? buildFile.text).replace(/:.*/, ""),
      problems.length,
    ]),
  );
  return now.flatMap(({ id, problems }) => (problems.length > (counts.get(id.text) ?? 0) ? problems : []));
}

/** Finds the problems that the change brings to .bzl files, also to those that no package loads. */
function brokenModules(plan: Plan, after: LoadedWorkspace): Problem[] {
  const problemOf = (workspace: LoadedWorkspace, path: string): Problem | undefined => {
    const label = labelOfFile(workspace, path);
    let found: Problem | undefined;
    // A file that cannot be loaded at all, such as one in no package, fails here and is passed over.
    new Evaluation(workspace.session).attempt(new Source(path, ""), () => {
      found = workspace.modules.get(label).problem;
    });
    return found;
  };
  return plan.changes.flatMap(({ from, to }) =>
    to?.endsWith(".bzl") && !(from && problemOf(plan.workbench.workspace, from))
      ? (problemOf(after, to) ?? [])
      : [],
  );
}

export function unexpectedChanges(
  old: readonly Package[],
  now: readonly Package[],
  { renaming, mayDiffer, mayAppear, mayVanish }: Expectation,
): TargetChange[] {
  const label = (each: Label): string => renaming?.label(each) ?? each.text;
  const normal = (
    value: AttributeValue,
    { label: { package: home } }: Target,
    isOld: boolean,
  ): AttributeValue => {
    const show = isOld ? label : ({ text }: Label): string => text;
    const keyOf = (item: AttributeValue): string => (item instanceof Label ? show(item) : "");
    const change = (plain: AttributeValue): AttributeValue =>
      typeof plain === "string" ? canonicalText(plain, home, show) : plain;
    // The formatter sorts lists of labels, whose order it holds to mean nothing.
    return mapValue(value, change, (items) =>
      items.sort((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b))),
    );
  };
  // A source file that is not exported is a target while something mentions it, and what does is compared.
  const isExpectedToAppear = (target: Target): boolean =>
    target.kind === "source" || mayAppear?.(target) === true;
  const isExpectedToVanish = (target: Target): boolean =>
    (target.kind === "source" && !target.isExported) || mayVanish?.(target) === true;
  const targetsOf = (packages: readonly Package[]): Target[] =>
    packages.flatMap(({ targets }) => [...targets.values()]);
  return new Comparison({ label, normal, ignoresCode: true })
    .changes(targetsOf(old), targetsOf(now))
    .flatMap((change) => {
      const { before, after } = change;
      if (!before) return after && isExpectedToAppear(after) ? [] : change;
      if (!after) return isExpectedToVanish(before) ? [] : change;
      const differences = change.differences.filter(
        (difference) => !difference.part.startsWith("$mentions") && mayDiffer?.(difference, change) !== true,
      );
      return differences.length > 0 ? { ...change, differences } : [];
    });
}

function unprovedFiles(plan: Plan, now: readonly Package[]): string[] {
  const pathsOf = ({ buildFile, modules }: Package): string[] =>
    [buildFile, ...Array.from(modules, ({ label }) => label)].map(({ path }) => path);
  const vouched = new Set(
    now.filter(({ isPartial, isAborted }) => !isPartial && !isAborted).flatMap(pathsOf),
  );
  const doubted = new Set(
    now.filter(({ isPartial, isAborted }) => isPartial || isAborted).map(({ buildFile }) => buildFile.path),
  );
  return plan.changes.flatMap(({ to, text }) =>
    to !== null && text !== null && (doubted.has(to) || !vouched.has(to)) ? to : [],
  );
}
