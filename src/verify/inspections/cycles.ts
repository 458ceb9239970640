import { components, pathBetween } from "../../workspace/graph/algorithms";
import { isList, labelsIn, Selection } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import type { Rule } from "../../workspace/graph/package";
import type { Problem } from "../../workspace/problem";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Finding } from "../findings";
import { isPlainDependency, isUnknownRule } from "../graph/node";

const MOST_EDGES_SHOWN = 10;

interface Step<Member> {
  readonly attribute: string;
  readonly label: Label;
  readonly node: Member | null;
}

/**
 * Gives a finding at each of the first edges of one cycle through a strongly connected component, if it has a cycle.
 */
export function cycleIn<Member>(
  members: readonly Member[],
  stepsOf: (member: Member) => readonly Step<Member>[],
  ruleOf: (member: Member) => Rule,
): [Member, Finding][] {
  const [first] = members;
  if (first === undefined || (members.length === 1 && !stepsOf(first).some(({ node }) => node === first)))
    return [];
  const within = new Set(members);
  const next = (member: Member): Member[] =>
    stepsOf(member).flatMap(({ node }) => (node && within.has(node) ? [node] : []));
  const cycle = [first, ...pathBetween(next(first), (member) => member === first, next)];
  return cycle.slice(0, Math.min(cycle.length - 1, MOST_EDGES_SHOWN)).map((member, at) => {
    const step = stepsOf(member).find(({ node }) => node === cycle[at + 1]);
    const path = [...cycle.slice(at), ...cycle.slice(1, at + 1)].map((each) => ruleOf(each).label.text);
    if (path.length > 2 * MOST_EDGES_SHOWN)
      path.splice(MOST_EDGES_SHOWN, path.length - MOST_EDGES_SHOWN - 2, "...");
    const message = `the dependencies form a cycle: ${path.join(" -> ")}`;
    const hint = "remove one of these edges, or move what they share to a target of its own";
    return [member, { rule: "cycle", message, hint, attribute: step?.attribute, literal: step?.label }];
  });
}

/**
 * Finds the cycles that hold under any flags, since no `select` decides their edges. They also show among skipped
 * targets.
 */
export function unconditionalCycles(roots: readonly Rule[], workspace: LoadedWorkspace): Problem[] {
  const stepsOf = ({ attributes }: Rule): Step<Rule>[] =>
    [...attributes].flatMap(([attribute, value]) => {
      if (!isPlainDependency(attribute)) return [];
      const parts = value instanceof Selection ? value.parts : [value];
      return labelsIn(parts.filter(isList)).map((label) => {
        const target = workspace.find(label);
        return { attribute, label, node: target?.kind === "rule" ? target : null };
      });
    });
  const next = (rule: Rule): Rule[] => stepsOf(rule).flatMap(({ node }) => node ?? []);
  return components(roots, next).flatMap((members) => {
    const isDoubtful = members.some((rule) => rule.isGuessed || isUnknownRule(rule));
    return cycleIn(members, stepsOf, (rule) => rule).map(([{ site }, problem]) => ({
      ...problem,
      isDoubtful,
      at: site,
    }));
  });
}
