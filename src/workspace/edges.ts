/** The edges of the target graph, over all branches of every `select`. */
import { forEachLabel, type AttributeValue } from "./attribute";
import type { Label } from "./labels";
import { valueOf, type Rule, type Target } from "./package";
import { isGroupLabel, visibilityOf } from "./visibility";
import type { Workspace } from "./workspace";

export interface EdgeFilter {
  /** From attributes that the target does not set. */
  readonly implicit: boolean;
  /** From attributes whose targets run during the build. */
  readonly tools: boolean;
  /** From a rule to the package groups of its visibility. */
  readonly nodep: boolean;
}

export const ALL_EDGES: EdgeFilter = { implicit: true, tools: true, nodep: true };

/** An edge that no attribute stands for has the empty name. A label may come more than once. */
export function forEachEdge(
  target: Target,
  workspace: Workspace,
  filter: EdgeFilter,
  visit: (label: Label, attribute: string) => void,
): void {
  if (target.kind === "rule") forEachRuleEdge(target, filter, visit);
  else if (target.kind === "generated") visit(target.rule.label, "");
  else if (target.kind === "group") for (const label of target.includes) visit(label, "includes");
  const skipsGroups =
    target.kind === "rule" && !(filter.nodep && (filter.implicit || target.attributes.has("visibility")));
  for (const label of skipsGroups ? [] : (visibilityOf(target, workspace) ?? []))
    if (isGroupLabel(label)) visit(label, "visibility");
}

export function forEachRuleEdge(
  rule: Rule,
  filter: EdgeFilter,
  visit: (label: Label, attribute: string) => void,
): void {
  const { ruleClass, attributes } = rule;
  const follow = (name: string, value: AttributeValue): void => {
    const attribute = ruleClass.attributes.get(name);
    // To Bazel, the default of a label flag is an implicit dependency.
    if (!filter.implicit && name === "build_setting_default") return;
    const onLabel = (label: Label): void => visit(label, name);
    const isEdge = attribute?.isDependency !== false && (filter.tools || attribute?.configuration !== "exec");
    forEachLabel(value, isEdge ? onLabel : () => undefined, onLabel);
  };
  for (const [name, value] of attributes) if (typeof value === "object") follow(name, value);
  if (filter.implicit)
    for (const name of ruleClass.implicit) if (!attributes.has(name)) follow(name, valueOf(rule, name));
}
