import type { Rule } from "../workspace/graph/package";
import type { Node } from "./graph/node";

/** Counts of the targets that the patterns name. */
export interface Coverage {
  readonly targets: number;
  readonly checked: number;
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
  const notChecked = Object.fromEntries([...counts].sort(([, a], [, b]) => b - a));
  return {
    coverage: {
      targets: roots.length,
      checked: roots.length - incompatible - gaps.size,
      incompatible,
      notChecked,
    },
    gaps,
  };
}
