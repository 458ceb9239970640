/** The edges of the target graph, over all branches of every `select`. */
import { isOutputAttribute } from "../loading/rule-class";
import type { LoadedWorkspace } from "../workspace";
import { forEachLabel, type AttributeValue } from "./attribute";
import type { Label } from "./labels";
import { valueOf, type Rule, type Target } from "./package";
import { isGroupLabel, visibilityOf } from "./visibility";

export interface EdgeFilter {
  /** Whether to follow the attributes that the target does not set. */
  readonly implicit: boolean;
  /** Whether to follow the attributes whose targets run during the build. */
  readonly tools: boolean;
  /** Whether to go from a rule to the package groups of its visibility. */
  readonly nodep: boolean;
}

export const ALL_EDGES: EdgeFilter = { implicit: true, tools: true, nodep: true };

/** An edge that no attribute stands for has the empty name. A label may come more than once. */
export function forEachEdge(
  target: Target,
  workspace: LoadedWorkspace,
  filter: EdgeFilter,
  visit: (label: Label, attribute: string) => void,
): void {
  if (target.kind === "rule") forEachRuleEdge(target, filter, visit);
  else if (target.kind === "generated") visit(target.rule.label, "");
  else if (target.kind === "group") for (const label of target.includes) visit(label, "includes");
  else if (target.kind === "unseen")
    for (const { label } of possibleMakers(target.label, workspace)) visit(label, "");
  const skipsGroups =
    target.kind === "rule" && !(filter.nodep && (filter.implicit || target.attributes.has("visibility")));
  if (skipsGroups) return;
  for (const label of visibilityOf(target, workspace) ?? [])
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
    const isEdge =
      attribute?.isDependency !== false &&
      !isOutputAttribute(ruleClass, name) &&
      (filter.tools || attribute?.configuration !== "exec");
    forEachLabel(value, isEdge ? onLabel : () => undefined, onLabel);
  };
  for (const [name, value] of attributes) if (typeof value === "object") follow(name, value);
  if (filter.implicit)
    for (const name of ruleClass.implicit) if (!attributes.has(name)) follow(name, valueOf(rule, name));
}

const MOST_TARGETS_TO_TRY = 200;

/** Lists the rules that may declare a target which their package lacks. Where no name points to one, any unknown may. */
function possibleMakers({ package: home, name }: Label, workspace: LoadedWorkspace): Target[] {
  const loaded = workspace.package(home);
  if (!loaded) return [];
  const makers = [...new Set(loaded.openings.makersOf(name))].flatMap(
    (maker) => loaded.targets.get(maker ?? "") ?? [],
  );
  if (makers.length > 0 || loaded.targets.size > MOST_TARGETS_TO_TRY) return makers;
  return loaded.rules.filter(({ ruleClass: { traits } }) => traits.origin === "unknown" || traits.derives);
}
