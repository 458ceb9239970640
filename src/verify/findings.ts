import type { Package } from "../workspace/package";
import type { Problem } from "../workspace/problem";
import { isManual, type Node } from "./node";

/** These are wrong in every configuration. */
const ALWAYS_WRONG = new Set([
  "missing-package",
  "missing-target",
  "missing-file",
  "undeclared-repository",
  "package-boundary",
]);

export class Findings {
  readonly problems = new Set<Problem>();
  private readonly visited = new Set<Package>();

  get packages(): ReadonlySet<Package> {
    return this.visited;
  }

  /** A package that is needed must load. */
  visit(loaded: Package): void {
    if (this.visited.size < this.visited.add(loaded).size)
      for (const problem of [...loaded.problems, ...loaded.doubts]) this.problems.add(problem);
  }

  /** A target that may be incompatible may never be analysed, and a transition may define variables. */
  report(node: Node, problem: Omit<Problem, "at"> & Partial<Problem>): void {
    const isUncertain = node.mayBeIncompatible || (isTransitioned(node) && problem.rule === "make-variable");
    if (!isUncertain || ALWAYS_WRONG.has(problem.rule)) return this.reportAlways(node, problem);
    node.hasError = true;
    node.gap ??= "a condition cannot be decided";
  }

  /** For what does not depend on the configuration. A `manual` target behind a transition may be meant to fail, in a test of its rule. */
  reportAlways(node: Node, problem: Omit<Problem, "at"> & Partial<Problem>): void {
    node.hasError = true;
    if (ALWAYS_WRONG.has(problem.rule) || !isTransitioned(node) || !isManual(node.rule))
      this.problems.add({ at: node.rule.site, ...problem });
  }
}

function isTransitioned({ conditions }: Node): boolean {
  return conditions.configuration.kind === "transition";
}
