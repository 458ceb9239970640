import type { Package } from "../workspace/graph/package";
import type { Problem } from "../workspace/problem";
import { Gap } from "./gaps";
import { isManual, type Node } from "./graph/node";

/** A problem that lies at its rule's call, unless it says otherwise. */
export type Finding = Omit<Problem, "at"> & Partial<Problem>;

/** These checks find what is wrong in every configuration. */
const ALWAYS_WRONG = new Set([
  "missing-package",
  "missing-target",
  "missing-file",
  "undeclared-repository",
  "package-boundary",
]);

export class Findings {
  readonly problems = new Set<Problem>();
  readonly packages = new Set<Package>();
  /** This has the node at which a problem was found, where there is one. */
  readonly nodes = new Map<Problem, Node>();

  /** A package that is needed must load. */
  visit(loaded: Package): void {
    if (this.packages.has(loaded)) return;
    this.packages.add(loaded);
    for (const problem of [...loaded.problems, ...loaded.doubts]) this.problems.add(problem);
  }

  /** The text of a file shows a doubt about a missing load, which is an error once that code has run. */
  dropConfirmedDoubts(): void {
    const keyOf = ({ at }: Problem): string => ("start" in at ? `${at.source.path}:${at.start}` : "");
    const unloaded = [...this.problems].filter((problem) => problem.unloaded !== undefined);
    const confirmed = new Set(unloaded.filter(({ isDoubtful }) => !isDoubtful).map(keyOf));
    for (const problem of unloaded)
      if (problem.isDoubtful && confirmed.has(keyOf(problem))) this.problems.delete(problem);
  }

  /**
   * Reports a problem unless it is uncertain: a target that may be incompatible may never be analysed, and a transition
   * may define variables.
   */
  report(node: Node, problem: Finding): void {
    const isUncertain =
      node.mayBeIncompatible || (problem.rule === "make-variable" && !node.configuration.defines);
    if (!isUncertain || ALWAYS_WRONG.has(problem.rule)) return this.reportAlways(node, problem);
    node.hasError = true;
    node.gap ??= Gap.Condition;
  }

  /**
   * Reports what does not depend on the configuration. A `manual` target in an unknown configuration is spared, since it may be
   * meant to fail in a test of its rule.
   */
  reportAlways(node: Node, problem: Finding): void {
    node.hasError = true;
    if (!ALWAYS_WRONG.has(problem.rule) && node.configuration.kind === "unknown" && isManual(node.rule))
      return;
    const placed = { at: node.rule.site, ...problem };
    this.problems.add(placed);
    this.nodes.set(placed, node);
  }
}
