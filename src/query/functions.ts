/** The functions of the query language. Each is a signature, which drives the checks of its arguments, and a body. */
import { resolvePath } from "../files/file-tree";
import type { Span } from "../text/source";
import { pathBetween, reach, reversed } from "../workspace/graph/algorithms";
import { labelsIn } from "../workspace/graph/attribute";
import { compareLabels, type Label, type PackageId } from "../workspace/graph/labels";
import { kindOf, valueOf, type Package, type Target } from "../workspace/graph/package";
import { IMPLICIT_TESTS, isSuite, isTest, testsIn } from "../workspace/graph/suites";
import {
  enforcesSettingVisibility,
  isGroupLabel,
  isVisible,
  visibilityOf,
} from "../workspace/graph/visibility";
import { loadedBy } from "./loaded-files";
import type { Pattern } from "./patterns/matcher";
import type { Search } from "./search";
import { textsOfAttribute } from "./wrapped-rules";

export type Targets = ReadonlySet<Target>;

interface Types {
  targets: Targets;
  pattern: Pattern;
  word: string;
  "number?": number | undefined;
  "word...": string[];
}

export type ParameterType = keyof Types;

export interface QueryFunction {
  /** The names that a message shows, with their types. */
  readonly parameters: readonly (readonly [name: string, ParameterType])[];
  readonly run: (search: Search, span: Span, ...args: unknown[]) => Iterable<Target>;
}

type Arguments<List extends readonly `${string}: ${ParameterType}`[]> = {
  -readonly [At in keyof List]: List[At] extends `${string}: ${infer Type extends ParameterType}`
    ? Types[Type]
    : never;
};

function define<const List extends readonly `${string}: ${ParameterType}`[]>(
  list: List,
  run: (search: Search, span: Span, ...args: Arguments<List>) => Iterable<Target>,
): QueryFunction {
  return {
    parameters: list.map((each) => each.split(": ") as [string, ParameterType]),
    run: run as QueryFunction["run"],
  };
}

export const FUNCTIONS: ReadonlyMap<string, QueryFunction> = new Map(
  Object.entries({
    deps: define(["x: targets", "depth: number?"], ({ next }, _, x, depth) => reach(x, next, depth)),
    rdeps: define(["universe: targets", "x: targets", "depth: number?"], (search, _, universe, x, depth) =>
      rdeps(search, universe, x, depth),
    ),
    allrdeps: define(["x: targets", "depth: number?"], (search, span, x, depth) =>
      rdeps(search, universeOf(search, span), x, depth),
    ),
    same_pkg_direct_rdeps: define(["x: targets"], (search, _, x) => {
      const within = search.edgesWithin(x);
      return siblings(search, x).filter((target) =>
        within(target).some(({ owner }) => owner === target.owner),
      );
    }),
    siblings: define(["x: targets"], (search, _, x) => siblings(search, x)),

    some: define(["x: targets", "count: number?"], (search, span, x, count = 1) => {
      if (x.size === 0) search.fail(span, "`some` has nothing to choose from: its argument is empty");
      return sorted(x).slice(0, count);
    }),
    somepath: define(["from: targets", "to: targets"], ({ next }, _, from, to) =>
      pathBetween(sorted(from), (target) => to.has(target), next),
    ),
    allpaths: define(["from: targets", "to: targets"], (search, _, from, to) => rdeps(search, from, to)),

    kind: define(["kind: pattern", "x: targets"], (_, __, pattern, x) =>
      [...x].filter((target) => pattern.test(kindOf(target))),
    ),
    filter: define(["label: pattern", "x: targets"], (_, __, pattern, x) =>
      [...x].filter(({ label }) => pattern.test(label.text)),
    ),
    attr: define(["name: word", "value: pattern", "x: targets"], ({ workspace }, _, name, pattern, x) => {
      const settingsArePublic = name === "visibility" && !enforcesSettingVisibility(workspace);
      return [...x].filter((target) => {
        if (target.kind !== "rule") return false;
        if (settingsArePublic && target.ruleClass.name === "config_setting")
          return pattern.test("[//visibility:public]");
        return textsOfAttribute(target, privateName(name), workspace.versions).some((text) =>
          pattern.test(text),
        );
      });
    }),
    labels: define(["name: word", "x: targets"], ({ follow }, _, name, x) =>
      [...x].flatMap((target) =>
        labelsOf(target, name).flatMap((label) => follow(label, target, name) ?? []),
      ),
    ),
    tests: define(["x: targets"], (search, span, x) =>
      testsIn(x, (label, suite, attribute) => {
        const member = search.follow(label, suite, attribute);
        if (member && search.workspace.flags.isOn("strict_test_suite") && isSurelyNoTest(member))
          search.fail(
            span,
            `the test suite ${suite.label.text} lists ${label.text}, which is neither a test nor a suite`,
            "take it out of `tests`",
          );
        return member;
      }),
    ),
    executables: define(["x: targets"], (_, __, x) =>
      [...x].filter(
        (target) =>
          target.kind === "rule" &&
          !target.ruleClass.traits.isTest &&
          (target.ruleClass.traits.isExecutable || valueOf(target, "executable") === true),
      ),
    ),
    visible: define(["from: targets", "x: targets"], ({ workspace }, _, from, x) => {
      const users = [...new Set(Array.from(from, ({ label }) => label.package))];
      return [...x].filter(
        (target) =>
          visibilityOf(target, workspace)?.some(({ text }) => text === "//visibility:public") === true ||
          // Within a package, the query does not heed what a symbolic macro keeps to itself.
          users.every(
            (user) => user === target.label.package || isVisible(target, user, workspace) !== false,
          ),
      );
    }),

    loadfiles: define(["x: targets"], (search, _, x) =>
      loadedBy(ownersOf(x)).map((label) => search.fileTarget(label)),
    ),
    buildfiles: define(["x: targets"], (search, _, x) => {
      const loaded = loadedBy(ownersOf(x));
      const packages = [
        ...ownersOf(x),
        ...loaded.flatMap((label) => search.workspace.package(label.package) ?? []),
      ];
      return [...loaded, ...packages.map(({ buildFile }) => buildFile)].map((label) =>
        search.fileTarget(label),
      );
    }),
    rbuildfiles: define(["path: word..."], (search, span, paths) => {
      const wanted = new Set(paths.map((path) => resolvePath("", path)));
      const isWanted = (label: Label): boolean => label.package.repository.isMain && wanted.has(label.path);
      // Walking the universe fills `search.visited`.
      reach(universeOf(search, span), search.next);
      return [...search.visited]
        .filter(
          ({ buildFile, modules }) =>
            isWanted(buildFile) || [...modules].some(({ label }) => isWanted(label)),
        )
        .map(({ buildFile }) => search.fileTarget(buildFile));
    }),
  }),
);

export function sorted(targets: Iterable<Target>): Target[] {
  const byLabel = (a: Target, b: Target): number => compareLabels(a.label, b.label);
  // A package's targets mostly come together, and sorting those apart spares most comparisons of long paths.
  const groups = new Map<PackageId, [Target, ...Target[]]>();
  for (const target of targets) {
    const group = groups.get(target.label.package);
    if (group) group.push(target);
    else groups.set(target.label.package, [target]);
  }
  const all: Target[] = [];
  for (const group of [...groups.values()].sort((a, b) => byLabel(a[0], b[0])))
    for (const target of group.sort(byLabel)) all.push(target);
  return all;
}

function rdeps({ next }: Search, universe: Targets, x: Targets, depth?: number): Targets {
  const all = reach(universe, next);
  return reach(
    [...x].filter((target) => all.has(target)),
    reversed(all, next),
    depth,
  );
}

function isSurelyNoTest(target: Target): boolean {
  if (target.kind === "unseen" || isTest(target) || isSuite(target)) return false;
  return target.kind !== "rule" || target.ruleClass.traits.origin !== "unknown";
}

/** Of a visibility, only the package groups that the rule itself names count. */
function labelsOf(target: Target, attribute: string): Label[] {
  if (target.kind !== "rule") return [];
  const labels = labelsIn(valueOf(target, privateName(attribute)));
  if (attribute !== "visibility") return labels;
  return target.attributes.has(attribute) ? labels.filter(isGroupLabel) : [];
}

function universeOf(search: Search, span: Span): Targets {
  const { universe, infersUniverse } = search.options;
  return search.matchAll(universe ?? (infersUniverse ? [...search.patterns] : ["//...:*"]), span);
}

function ownersOf(targets: Targets): Package[] {
  return [...new Set(Array.from(targets, ({ owner }) => owner))].filter((owner) => owner !== null);
}

function siblings(search: Search, targets: Targets): Target[] {
  return ownersOf(targets).flatMap((owner) =>
    [...owner.targets.values()].flatMap((target) => search.viewsOf(target)),
  );
}

/** Bazel calls the attribute `_tool` by the name `$tool`. */
function privateName(name: string): string {
  return name === IMPLICIT_TESTS ? name : name.replace(/^\$/, "_");
}
