/** What a rule asks of toolchain resolution, for each of its exec groups. */
import { labelProblem } from "../../../bazel/label-syntax";
import { List, Tuple } from "../../../starlark/values/sequences";
import { Dict } from "../../../starlark/values/tables";
import type { Value } from "../../../starlark/values/value";
import { remember } from "../../../text/remember";
import { reach } from "../../graph/algorithms";
import { isList, isMap, labelsIn, type AttributeValue } from "../../graph/attribute";
import { Label, type PackageId } from "../../graph/labels";
import { valueOf, type Rule } from "../../graph/package";
import { sequenceItems } from "../../loading/globals/attr";
import { ToolchainRequirement } from "../../loading/globals/platform-modules";
import type { RuleClass } from "../../loading/rule-class";
import { Definition } from "../../loading/values/definition";
import type { LoadedWorkspace } from "../../workspace";

export interface Demand {
  /** Each type as it is written, with whether it is mandatory. */
  readonly types: Map<Label, boolean>;
  /** What the execution platform must have. */
  readonly constraints: Label[];
  /** Whether it may ask for more than is known. */
  isOpen: boolean;
}

export interface Demands {
  /** The empty name is that of the default group. */
  readonly groups: ReadonlyMap<string, Demand>;
  /** Whether there may be more groups. */
  readonly isOpen: boolean;
}

/** These native rules run nothing, so Bazel chooses no execution platform for them. */
const WITHOUT_RESOLUTION =
  /^(alias|config_setting|constraint_\w+|filegroup|label_\w+|platform|test_suite|toolchain(_type)?)$/;

export function resolvesToolchains(ruleClass: RuleClass): boolean {
  if (ruleClass.traits.origin === "native") return !WITHOUT_RESOLUTION.test(ruleClass.name);
  return ruleClass.argument("build_setting") === undefined;
}

export function emptyDemand(isOpen: boolean): Demand {
  return { types: new Map(), constraints: [], isOpen };
}

/** Gives what a rule asks for, with what the rules that it extends and its subrules do. */
export function demandsOfClass(ruleClass: RuleClass, workspace: LoadedWorkspace): Demands {
  const groups = new Map([["", emptyDemand(false)]]);
  const groupNamed = (name: string): Demand => remember(groups, name, () => emptyDemand(false));
  let isOpen = false;
  for (const each of resolvesToolchains(ruleClass) ? ruleClass.lineage : []) {
    const home = (each.site && workspace.session.homes.get(each.site.source)) ?? each.file?.package;
    if (each.traits.origin !== "starlark" || !home || (each.file && workspace.modules.get(each.file).guess)) {
      const isGenrule = each.traits.origin === "native" && each.name === "genrule";
      isOpen = true;
      groupNamed("").isOpen ||= !isGenrule;
      continue;
    }
    add(groupNamed(""), each, home);
    for (const subrule of reach(subrulesOf(each), subrulesOf))
      add(groupNamed(""), subrule, subrule.file?.package ?? home);
    if (sequenceItems(each.argument("subrules")).length > subrulesOf(each).length)
      groupNamed("").isOpen = true;
    const declared = each.argument("exec_groups") ?? new Dict();
    if (!(declared instanceof Dict)) isOpen = true;
    for (const [name, group] of declared instanceof Dict ? declared.entries : []) {
      if (typeof name !== "string") isOpen = true;
      else if (group instanceof Definition) add(groupNamed(name), group, group.file?.package ?? home);
      else groupNamed(name).isOpen = true;
    }
  }
  return { groups, isOpen };
}

/** Adds the constraints that a target puts on one of its groups. */
export function withOwnConstraints(demand: Demand, rule: Rule, group: string): Demand {
  const own = group === "" ? rule.attributes.get("exec_compatible_with") : constraintsOfGroup(rule, group);
  const hasTypes = rule.ruleClass.name === "genrule" && labelsIn(valueOf(rule, "toolchains")).length > 0;
  if ((own ?? null) === null && !hasTypes) return demand;
  const labels = labelsIn(own ?? []);
  const isKnown = !hasTypes && isList(own) && labels.length === own.length;
  return { ...demand, constraints: [...demand.constraints, ...labels], isOpen: demand.isOpen || !isKnown };
}

function constraintsOfGroup(rule: Rule, group: string): AttributeValue | undefined {
  const all = rule.attributes.get("exec_group_compatible_with");
  return isMap(all) ? all.get(group) : all;
}

function subrulesOf(definition: Definition): Definition[] {
  return sequenceItems(definition.argument("subrules")).filter((item) => item instanceof Definition);
}

/** A string is a label as in `home`. */
function add(demand: Demand, definition: Definition, home: PackageId): void {
  const itemsOf = (name: string): readonly Value[] => {
    const value = definition.argument(name);
    if (value instanceof List || value instanceof Tuple) return value.items;
    demand.isOpen ||= value !== undefined;
    return [];
  };
  const labelOf = (value: Value): Label | undefined => {
    if (value instanceof Label) return value;
    if (typeof value === "string" && labelProblem(value) === undefined) return home.parse(value);
    demand.isOpen = true;
    return undefined;
  };
  for (const item of itemsOf("toolchains")) {
    const isRequirement = item instanceof ToolchainRequirement;
    const type = isRequirement ? item.label : labelOf(item);
    if (type) demand.types.set(type, !isRequirement || item.isMandatory || demand.types.get(type) === true);
  }
  demand.constraints.push(...itemsOf("exec_compatible_with").flatMap((item) => labelOf(item) ?? []));
  demand.isOpen ||= definition.argument("copy_from_rule") === true;
}
