/**
 * Makes up workspaces from a seed: a graph of native rules across local modules, with some features among them.
 * Each odd one has one mistake. What is right and wrong here follows Bazel, and knows nothing of larkit.
 */
import { posix } from "node:path";
import { Random } from "../random";
import { ASPECT_FEATURES, NEWER_ASPECT_FEATURES } from "./analysis/aspect-features";
import { TOOLCHAIN_FEATURES } from "./analysis/toolchain-features";
import { TRANSITION_FEATURES } from "./analysis/transition-features";
import {
  callOf,
  Draft,
  isRoot,
  listOf,
  quoted,
  type Major,
  type Package,
  type Slip,
  type Target,
} from "./draft";
import { LEGACY_FEATURES, SYMBOLIC_FEATURES } from "./macro-features";
import { addModules, MODULE_FEATURES } from "./module-features";
import { alias, filegroup, genrule, NEWER_RULE_FEATURES, RULE_FEATURES } from "./rule-features";
import { visibilityOf } from "./visibility";

export const RELEASES: Readonly<Record<Major, string>> = { 7: "7.7.1", 9: "9.0.0" };

export interface Generated {
  readonly mistake: string | undefined;
  readonly files: Readonly<Record<string, string>>;
  /** Queries ask for the dependencies of each of these expressions. A workspace with a mistake has none. */
  readonly starts: readonly string[];
}

const MOST_STARTS = 2;

export function generateWorkspace(major: Major, seed: number, index: number): Generated {
  const state = seed * 1_000_003 + major * 100_003 + index;
  const sound = compose(major, state, undefined);
  const random = new Random(-state);
  if (index % 2 === 0) return { mistake: undefined, files: sound.files, starts: startsOf(sound, random) };
  const [kind, count] = random.pick([...sound.chances]);
  const { files } = compose(major, state, { kind, occurrence: random.below(count) });
  return { mistake: kind, files, starts: [] };
}

/** In `cquery`, `//...` also covers manual targets, which here may be sound only behind a transition, or not at all. */
function startsOf(draft: Draft, random: Random): string[] {
  const wordOf = ({ home, name }: Target): string => quoted(draft.labelInFlags(home, name));
  const statements = draft.modules
    .filter(isRoot)
    .flatMap(({ packages }) => packages.flatMap((each) => each.statements));
  const hasManual = statements.some((each) => typeof each === "string" && each.includes('"manual"'));
  const plain = draft.targets.filter(({ home }) => isRoot(home.module));
  const all = hasManual ? `set(${plain.map(wordOf).join(" ")})` : "//...";
  return [all, ...random.shuffled(draft.starts).slice(0, MOST_STARTS).map(wordOf)];
}

function compose(major: Major, state: number, planted: Slip | undefined): Draft {
  const random = new Random(state);
  const draft = new Draft(major, random, planted);
  draft.append(".bazelversion", RELEASES[major]);
  const root = addModules(draft);
  const features = [
    ...RULE_FEATURES,
    ...LEGACY_FEATURES,
    ...MODULE_FEATURES,
    ...(major === 9 ? [...SYMBOLIC_FEATURES, ...NEWER_RULE_FEATURES] : []),
  ];
  const ofAnalysis = [
    ...TRANSITION_FEATURES,
    ...TOOLCHAIN_FEATURES,
    ...ASPECT_FEATURES,
    ...(major === 9 ? NEWER_ASPECT_FEATURES : []),
  ];
  // These features have manual targets, which `//...` leaves alone only outside the root module.
  const hosts = random.chance(0.5) ? [root] : random.shuffled(draft.modules.slice(0, -1)).slice(0, 2);
  for (const module of draft.modules) {
    // The packages that features add for their macros stay out of the graph.
    const packages = [...module.packages];
    const [least, most] = hosts.includes(module) ? [1, 3] : [0, module === root ? 0 : 1];
    const steps = [
      ...random.some(1, module === root ? 4 : 2, () => random.pick([filegroup, filegroup, genrule, alias])),
      ...random.some(module === root ? 3 : 0, module === root ? 6 : 2, () => random.pick(features)),
      ...random.some(least, most, () => random.pick(ofAnalysis)),
    ];
    for (const step of random.shuffled(steps)) step(draft, random.pick(packages));
  }
  reachEverything(draft);
  for (const { folder, statements, packages } of draft.modules) {
    draft.append(posix.join(folder, "MODULE.bazel"), statements.join("\n"));
    for (const each of packages)
      draft.write(each, random.pick(["BUILD", "BUILD.bazel"]), buildFileOf(draft, each));
  }
  return draft;
}

/** `//...` covers only the root module, so a chain of groups leads from there to each target of the others. */
function reachEverything(draft: Draft): void {
  let previous: Draft["targets"] = [];
  for (const module of draft.modules) {
    const home = draft.random.pick(module.packages.slice(0, 2));
    const own = draft.targets.filter(
      (each) => !isRoot(module) && each.home.module === module && each.users.size === 0,
    );
    previous = [
      draft.group(
        home,
        [...previous, ...own].map((each) => draft.use(each, home)),
      ),
    ];
  }
}

function buildFileOf(draft: Draft, home: Package): string {
  const lines = home.isPublic ? ['package(default_visibility = ["//visibility:public"])'] : [];
  // A visibility may add package groups to the statements, which this loop then reaches too.
  for (const statement of home.statements) {
    if (typeof statement === "string") {
      lines.push(statement);
      continue;
    }
    const visibility = visibilityOf(draft, statement);
    const { callee, name, attributes } = statement;
    lines.push(
      callOf(callee, { name: quoted(name), ...attributes, visibility: visibility && listOf(visibility) }),
    );
  }
  return `${[...home.loads, ...lines].join("\n")}\n`;
}
