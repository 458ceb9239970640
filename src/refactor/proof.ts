/** Evaluates a plan, and refuses it unless the target graph differs in just the way that was intended. */
import { diagnose, type Diagnostic } from "../text/diagnostic";
import { isWithin, splitPath } from "../text/file-system";
import { Source } from "../text/source";
import { mapValue, type AttributeValue } from "../workspace/attribute";
import { Comparison, type Difference, type TargetChange } from "../workspace/difference";
import { ALL_EDGES, forEachEdge } from "../workspace/edges";
import { Evaluation } from "../workspace/evaluation";
import { Label } from "../workspace/labels";
import { Locator } from "../workspace/locate";
import type { Package, Rule, Target } from "../workspace/package";
import { outermost, type Problem } from "../workspace/problem";
import { isVisible, locationsOf } from "../workspace/visibility";
import type { Workspace } from "../workspace/workspace";
import type { Plan } from "./plan";
import { Refusal } from "./refusal";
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
  readonly comparedPackages: number;
  /** The changed files that no evaluated target vouches for in full. */
  readonly unproved: readonly string[];
}

const MOST_SHOWN = 12;

export function prove(plan: Plan, expectation: Expectation = {}): Proof {
  plan.tidy();
  const { workspace: before } = plan.project;
  const after = plan.evaluate();
  const old = packagesToCompare(plan, expectation);
  const folders = [
    ...old.map(({ buildFile }) => plan.movedPath(buildFile.path)),
    ...plan.changes.flatMap(({ from, to }) => (to !== null && from !== to && isBuildFile(to) ? to : [])),
  ].map((path) => splitPath(path)[0]);
  const now = [...new Set(folders)].flatMap((path) => after.package(after.main.package(path)) ?? []);

  const locator = new Locator(after);
  const fresh = newProblems(old, now, expectation.renaming);
  const faults = [...fresh, ...brokenModules(plan, after)].map((problem) => locator.diagnose(problem));
  const known = before.repositories.declarationsOf(before.main)?.errors.length ?? 0;
  faults.push(...(after.repositories.declarationsOf(after.main)?.errors.slice(known) ?? []));
  if (faults.length === 0)
    faults.push(
      ...unexpectedChanges(old, now, expectation).map((change) => describe(change, expectation.renaming)),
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
  return { plan, comparedPackages: now.length, unproved };
}

function isBuildFile(path: string): boolean {
  return /(^|\/)BUILD(\.bazel)?$/.test(path);
}

/** Evaluation is deterministic, so a package whose inputs are untouched need not be loaded again. */
function packagesToCompare(plan: Plan, { involved = [] }: Expectation): Package[] {
  const { workspace, packages } = plan.project;
  const changed = new Set(plan.changes.flatMap(({ from, to }) => [from ?? [], to ?? []].flat()));
  const listed = plan.changes.flatMap(({ from, to }) => (from === to ? [] : [from ?? [], to ?? []].flat()));
  const isGlobal = [
    ...(workspace.repositories.declarationsOf(workspace.main)?.paths ?? []),
    ...workspace.rcFiles.paths,
  ].some((path) => changed.has(path));
  const touchesModules = [...changed].some((path) => /(\.bzl|\.scl|prelude_bazel)$/.test(path));
  const wanted = new Set(involved);
  return packages.filter(
    (loaded) =>
      isGlobal ||
      wanted.has(loaded) ||
      changed.has(loaded.buildFile.path) ||
      listed.some((path) => isWithin(loaded.id.path, path)) ||
      (touchesModules &&
        [...loaded.modules].some(({ label }) => label.package.repository.isMain && changed.has(label.path))),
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

/** Also those that no package loads. */
function brokenModules(plan: Plan, after: Workspace): Problem[] {
  const problemOf = (workspace: Workspace, path: string): Problem | undefined => {
    const file = workspace.main.package("").label(path);
    const label = workspace.layoutOf(workspace.main)?.subpackageOf(file) ?? file;
    let found: Problem | undefined;
    // A file that cannot be loaded at all, such as one in no package, fails here and is passed over.
    new Evaluation(workspace.session).attempt(
      new Source(path, ""),
      () => (found = workspace.modules.get(label).problem),
    );
    return found;
  };
  return plan.changes.flatMap(({ from, to }) =>
    to?.endsWith(".bzl") && !(from && problemOf(plan.project.workspace, from))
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
    const keyOf = (item: AttributeValue): string =>
      item instanceof Label ? (isOld ? label(item) : item.text) : "";
    const change = (plain: AttributeValue): AttributeValue =>
      typeof plain === "string" ? canonicalText(plain, home, isOld ? label : ({ text }) => text) : plain;
    // The formatter sorts lists of labels, whose order it holds to mean nothing.
    return mapValue(value, change, (items) =>
      items.sort((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b))),
    );
  };
  const targetsOf = (packages: readonly Package[]): Target[] =>
    packages.flatMap(({ targets }) => [...targets.values()]);
  return new Comparison({ label, normal, ignoresCode: true })
    .changes(targetsOf(old), targetsOf(now))
    .flatMap((change) => {
      const { before, after } = change;
      // A source file that is not exported is a target while something mentions it, and what does is compared.
      if (!before || !after)
        return after?.kind === "source" ||
          (before?.kind === "source" && !before.isExported) ||
          (after ? mayAppear?.(after) : before && mayVanish?.(before))
          ? []
          : change;
      const differences = change.differences.filter(
        (difference) => !difference.part.startsWith("$mentions") && mayDiffer?.(difference, change) !== true,
      );
      return differences.length > 0 ? { ...change, differences } : [];
    });
}

/** The dependencies that could be used before, and now cannot. */
export function brokenEdges(
  before: Workspace,
  old: readonly Package[],
  after: Workspace,
  now: readonly Package[],
  renaming?: Renaming,
): (Problem & { readonly user: Rule; readonly literal: Label })[] {
  const faultsOf = (
    workspace: Workspace,
    packages: readonly Package[],
  ): (Problem & { user: Rule; literal: Label })[] => {
    const found: (Problem & { user: Rule; literal: Label })[] = [];
    for (const user of packages.flatMap(({ rules }) => rules)) {
      forEachEdge(user, workspace, ALL_EDGES, (label, attribute) => {
        if (!label.package.repository.isMain) return;
        const target = workspace.find(label);
        const isHidden =
          target &&
          user.attributes.has(attribute) &&
          !attribute.startsWith("$") &&
          locationsOf(user, label, attribute).every((from) => isVisible(target, from, workspace) === false);
        const isGone =
          target?.kind === "source" && workspace.layoutOf(workspace.main)?.kindOf(label) === undefined;
        const message =
          !target || isGone
            ? `${user.label.text} would depend on ${label.text}, which would not exist`
            : isHidden
              ? `${label.text} would not be visible from ${user.label.text}`
              : "";
        if (message)
          found.push({
            rule: isHidden ? "not-visible" : "refactor",
            message,
            attribute,
            literal: label,
            at: user.site,
            user,
          });
      });
    }
    return found;
  };
  const faults = faultsOf(after, now);
  if (faults.length === 0) return [];
  const name = (label: Label): string => renaming?.label(label) ?? label.text;
  const known = new Set(
    faultsOf(before, old).map(({ user, literal }) => `${name(user.label)} ${name(literal)}`),
  );
  return faults.filter(({ user, literal }) => !known.has(`${user.label.text} ${literal.text}`));
}

function describe({ label, before, after, differences }: TargetChange, renaming?: Renaming): Diagnostic {
  const site = (after ?? before)?.site;
  const { source, start } = site ? outermost(site) : { source: new Source(label, ""), start: 0 };
  const shown = differences.map(({ part, before: expected, after: found }) => {
    const [wanted, got] = [expected, found].map((text) => new Set(text.match(/"(?:\\.|[^"])*"/g)));
    const only = (some = new Set<string>(), others = new Set<string>()): string =>
      [...some]
        .filter((each) => !others.has(each))
        .slice(0, 3)
        .join(", ")
        .slice(0, 200);
    const [lacks, has] = [only(wanted, got), only(got, wanted)];
    if (lacks + has === "")
      return `\`${part}\` would be ${found.slice(0, 100)}, and not ${expected.slice(0, 100)}`;
    return `\`${part}\` would ${[has && `have ${has}`, lacks && `lack ${lacks}`].filter(Boolean).join(", and ")}`;
  });
  const message = !before
    ? `${label} would be new`
    : !after
      ? `${label} would be missing`
      : `in ${label}, ${shown.join("; ")}`;
  const isLeftBehind = differences.some((each) => renaming?.words.some((word) => each.after.includes(word)));
  const hint = isLeftBehind ? "a value that is computed cannot be rewritten; spell it out first" : undefined;
  return diagnose(
    source,
    { start, end: Math.max(start, source.text.indexOf("(", start)) },
    { rule: "refactor", severity: "error", message, hint },
  );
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
