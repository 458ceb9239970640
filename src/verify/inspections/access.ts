/** Whether a rule may use a target at all: visibility, `testonly`, and the naming rule of symbolic macros. */
import type { PackageId } from "../../workspace/graph/labels";
import { kindOf, ruleOrSelf, valueOf, type Rule, type Target } from "../../workspace/graph/package";
import {
  enforcesSettingVisibility,
  isGroupLabel,
  isVisible,
  locationsOf,
  visibilityOf,
} from "../../workspace/graph/visibility";
import { followsNamingRule, namingHint } from "../../workspace/loading/globals/symbolic-macro";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Finding } from "../findings";
import { Gap } from "../gaps";
import { isPlainDependency, isUnknownRule, throughAliases, type Edge, type Node } from "../graph/node";

export class Access {
  private readonly checksVisibility: boolean;
  private readonly checksConditions: boolean;

  constructor(private readonly workspace: LoadedWorkspace) {
    this.checksVisibility = workspace.flags.isOn("check_visibility", true);
    this.checksConditions = enforcesSettingVisibility(workspace);
  }

  check(node: Node, edge: Edge): Finding | undefined {
    if (this.isExempt(node, edge)) return undefined;
    return this.checkVisibility(node, edge) ?? this.checkTestonly(node, edge);
  }

  /** Finds what is wrong with the target's own name and visibility. */
  checkOwn(rule: Rule): Finding[] {
    const found = this.checkGroups(rule);
    const misnamed = checkNaming(rule);
    return misnamed ? [misnamed, ...found] : found;
  }

  private isExempt({ rule, nativeKind }: Node, edge: Edge): boolean {
    const { target, attribute, label } = edge;
    if (target.kind === "rule" && (target.isGuessed || isUnknownRule(target))) return true;
    if (isUnknownRule(rule) && !isPlainDependency(attribute)) return true;
    if (edge.isCondition && !(this.checksConditions && edge.node?.nativeKind === "config_setting"))
      return true;
    // Bazel replaces a suite with its tests before it analyses anything, and a query or a flag may name any target.
    if (nativeKind === "test_suite" || nativeKind === "genquery") return true;
    if (attribute === "build_setting_default") return label !== valueOf(rule, attribute);
    return attribute.startsWith("$");
  }

  private checkVisibility(node: Node, { target, attribute, label }: Edge): Finding | undefined {
    const { rule } = node;
    const isNeighbour = !rule.macro && target.owner === rule.owner && !isInMacro(target);
    if (!this.checksVisibility || isNeighbour) return undefined;
    const locations = locationsOf(rule, label, attribute);
    const answers = locations.map((from) => isVisible(target, from, this.workspace));
    if (answers.every((answer) => answer === false))
      return { ...notVisible(rule, target, locations), attribute, literal: label };
    if (!answers.includes(true))
      node.gap ??= target.kind === "unseen" ? Gap.Repository : "a visibility is not known";
    return undefined;
  }

  private checkTestonly({ rule, forward }: Node, edge: Edge): Finding | undefined {
    const actual = throughAliases(edge).target;
    if (edge.isCondition || forward || actual.kind !== "rule") return undefined;
    if (valueOf(actual, "testonly") !== true || valueOf(rule, "testonly") !== false) return undefined;
    if (isUnknownRule(rule) || isUnknownRule(actual)) return undefined;
    if (!this.workspace.flags.isOn("check_testonly", true)) return undefined;
    return {
      rule: "testonly-dependency",
      message: `${rule.label.text} depends on ${actual.label.text}, which is \`testonly\``,
      hint: "set `testonly = True` here too, or drop the dependency",
      attribute: edge.attribute,
      literal: edge.label,
    };
  }

  /** A wrong default is reported where it is written, and a wrong inner group where it is included. */
  private checkGroups(rule: Rule): Finding[] {
    const found: Finding[] = [];
    const { site } = rule.owner;
    const own =
      rule.attributes.has("visibility") || !site
        ? { attribute: "visibility", at: rule.site }
        : { attribute: "default_visibility", at: site };
    const groups = new Map(
      (visibilityOf(rule, this.workspace) ?? []).filter(isGroupLabel).map((group) => [group, own]),
    );
    for (const [group, place] of groups) {
      const target = this.workspace.find(group);
      const focus = { ...place, literal: group };
      if (!target) found.push({ ...this.workspace.whyAbsent(group), ...focus });
      else if (target.kind === "group") {
        for (const inner of target.includes)
          if (!groups.has(inner)) groups.set(inner, { attribute: "includes", at: target.site ?? rule.site });
      } else if (target.kind !== "unseen")
        found.push({
          rule: "attribute-value",
          message: `${group.text} is no package group: its kind is ${kindOf(target)}`,
          hint: `for its package, write \`${group.package.text}:__pkg__\``,
          ...focus,
        });
    }
    return found;
  }
}

function checkNaming(rule: Rule): Finding | undefined {
  const { macro, label, outputs, ruleClass } = rule;
  if (!macro || isUnknownRule(rule)) return undefined;
  const written = outputs.filter(([key]) => ruleClass.attributes.has(key)).map(([, output]) => output);
  const stray = [label, ...written].find(({ name }) => !followsNamingRule(name, macro.name));
  if (!stray) return undefined;
  return {
    rule: "macro-naming",
    message: `the macro \`${macro.name}\` cannot declare \`${stray.name}\``,
    hint: namingHint(macro.name),
  };
}

function isInMacro(target: Target): boolean {
  const rule = ruleOrSelf(target);
  return rule.kind === "rule" && rule.macro !== null;
}

function notVisible(rule: Rule, target: Target, [grantee = rule.owner.id]: readonly PackageId[]): Finding {
  const user = rule.macro?.definedIn ?? rule.owner.id;
  const declared = ruleOrSelf(target);
  const place = target.owner?.path ?? "its BUILD file";
  const hint =
    target.kind === "source" && !target.isExported
      ? `add \`exports_files([${JSON.stringify(target.label.name)}])\` to ${place}`
      : `add \`"${grantee.text}:__pkg__"\` to the visibility of \`${declared.label.name}\` in ${place}`;
  return {
    rule: "not-visible",
    message: `${target.label.text} is not visible from ${rule.macro ? `the macro of ${user.text} that declares ` : ""}${rule.label.text}`,
    hint,
  };
}
