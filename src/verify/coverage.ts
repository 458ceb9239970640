import type { Rule } from "../workspace/graph/package";
import type { Node } from "./graph/node";

/** Counts of the targets that the patterns name. */
export interface Coverage {
  readonly targets: number;
  readonly checked: number;
  /** Their rule is known, and each of their labels was looked up, unless its repository is not on disk. */
  readonly labelsChecked: number;
  /** Their rule's Starlark implementation ran to its end. */
  readonly implementationsRun: number;
  readonly incompatible: number;
  /** How many were not checked in full, by the first reason that each had. */
  readonly notChecked: Readonly<Record<string, number>>;
}

export function coverageOf(roots: readonly Node[]): { coverage: Coverage; gaps: Map<Rule, string> } {
  const gaps = new Map<Rule, string>();
  const counts = new Map<string, number>();
  let incompatible = 0;
  for (const { rule, gap, incompatibleBy } of roots) {
    if (incompatibleBy) incompatible++;
    else if (gap !== null) {
      gaps.set(rule, gap);
      counts.set(gap, (counts.get(gap) ?? 0) + 1);
    }
  }
  const notChecked = commonestFirst(counts);
  return {
    coverage: {
      targets: roots.length,
      checked: roots.length - incompatible - gaps.size,
      labelsChecked: roots.filter(hasCheckedLabels).length,
      implementationsRun: roots.filter(({ isAnalysed }) => isAnalysed).length,
      incompatible,
      notChecked,
    },
    gaps,
  };
}

export function sumOfCoverage(parts: readonly Coverage[]): Coverage {
  const total = (key: Exclude<keyof Coverage, "notChecked">): number =>
    parts.reduce((sum, part) => sum + part[key], 0);
  const counts = new Map<string, number>();
  for (const [gap, count] of parts.flatMap(({ notChecked }) => Object.entries(notChecked)))
    counts.set(gap, (counts.get(gap) ?? 0) + count);
  return {
    targets: total("targets"),
    checked: total("checked"),
    labelsChecked: total("labelsChecked"),
    implementationsRun: total("implementationsRun"),
    incompatible: total("incompatible"),
    notChecked: commonestFirst(counts),
  };
}

function commonestFirst(counts: ReadonlyMap<string, number>): Record<string, number> {
  return Object.fromEntries([...counts].sort(([, a], [, b]) => b - a));
}

function hasCheckedLabels({ rule, incompatibleBy, hasUncheckedLabels }: Node): boolean {
  const { attributes, traits } = rule.ruleClass;
  if (incompatibleBy || hasUncheckedLabels || rule.isGuessed || traits.origin === "unknown") return false;
  const isListed = (name: string): boolean =>
    attributes.has(name) || name.startsWith("$") || traits.accepts?.has(name) === true;
  return !traits.isOpen || traits.origin === "native" || [...rule.attributes.keys()].every(isListed);
}
