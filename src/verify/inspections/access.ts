/** Whether a rule may use a target at all: visibility, `testonly`, and the naming rule of symbolic macros. */
import type { Flags } from "../../bazel/flags/flags";
import { followsNamingRule, namingHint } from "../../bazel/macro-names";
import { labelsIn } from "../../workspace/graph/attribute";
import type { PackageId } from "../../workspace/graph/labels";
import { kindOf, macroOf, ruleOrSelf, valueOf, type Rule, type Target } from "../../workspace/graph/package";
import {
  enforcesSettingVisibility,
  isGroupLabel,
  isVisible,
  locationsOfAttribute,
  visibilityOf,
} from "../../workspace/graph/visibility";
import { isGuessedAttribute } from "../../workspace/loading/rule-class";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Finding } from "../findings";
import { Gap } from "../gaps";
import { isPlainDependency, isUnknownRule, throughAliases, type Edge, type Node } from "../graph/node";

const METADATA = ["package_metadata", "applicable_licenses"];
/** These native rules take no metadata from their package. */
const WITHOUT_METADATA = /^(config_setting|constraint_|platform|toolchain$|label_|test_suite)/;

export class Access {
  private readonly checksVisibility: boolean;
  private readonly checksConditions: boolean;

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly flags: Flags,
  ) {
    this.checksVisibility = flags.isOn("check_visibility", true);
    this.checksConditions = enforcesSettingVisibility(workspace);
  }

  check(node: Node, edge: Edge): Finding | undefined {
    if (this.isExempt(node, edge)) return undefined;
    const misnamed = edge.target.kind === "rule" ? undefined : checkNaming(edge.target);
    if (misnamed) return { ...misnamed, attribute: edge.attribute, literal: edge.label };
    return this.checkVisibility(node, edge) ?? this.checkTestonly(node, edge);
  }

  /** Finds what is wrong with the target's own name and visibility, and with the metadata that its package gives it. */
  checkOwn(node: Node): Finding[] {
    const { rule } = node;
    const found = [...this.checkGroups(rule), ...this.checkDefaultMetadata(node)];
    const misnamed = checkNaming(rule);
    return misnamed ? [misnamed, ...found] : found;
  }

  private isExempt({ rule, nativeKind }: Node, edge: Edge): boolean {
    const { target, attribute, label } = edge;
    if (target.kind === "rule" && (target.isGuessed || isUnknownRule(target))) return true;
    if (isGuessedAttribute(rule, attribute) && !isPlainDependency(attribute)) return true;
    if (edge.isCondition && !(this.checksConditions && edge.node?.nativeKind === "config_setting"))
      return true;
    // Bazel replaces a suite with its tests before it analyses anything, and a query or a flag may name any target.
    if (nativeKind === "test_suite" || nativeKind === "genquery") return true;
    if (attribute === "build_setting_default") return label !== valueOf(rule, attribute);
    return attribute.startsWith("$");
  }

  private checkVisibility(node: Node, { target, attribute, label }: Edge): Finding | undefined {
    const { rule } = node;
    const isNeighbour = !rule.macro && target.owner === rule.owner && !macroOf(target);
    if (!this.checksVisibility || isNeighbour) return undefined;
    const locations = locationsOfAttribute(rule, label, attribute, this.workspace);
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
    // A macro may hand what it is given to another rule, which is `testonly`.
    const { attributes, traits } = rule.ruleClass;
    if (traits.isOfMacro && attributes.get(edge.attribute)?.isTolerant !== false) return undefined;
    if (!this.flags.isOn("check_testonly", true)) return undefined;
    return {
      rule: "testonly-dependency",
      message: `${rule.label.text} depends on ${actual.label.text}, which is \`testonly\``,
      hint: "set `testonly = True` here too, or drop the dependency",
      attribute: edge.attribute,
      literal: edge.label,
    };
  }

  private checkDefaultMetadata(node: Node): Finding[] {
    const { rule } = node;
    const { site, defaults } = rule.owner;
    const name = METADATA.find((each) => defaults.has(each));
    if (!site || name === undefined || METADATA.some((each) => rule.attributes.has(each))) return [];
    if (isUnknownRule(rule) || WITHOUT_METADATA.test(node.nativeKind)) return [];
    return labelsIn(valueOf(rule, name)).flatMap((label) => {
      const target = this.workspace.find(label);
      const place = { attribute: `default_${name}`, literal: label, at: site };
      if (!target) return [{ ...this.workspace.whyAbsent(label), ...place }];
      const edge = { attribute: name, label, target, node: null, isCondition: false };
      const isUnsure = target.kind === "unseen" || this.isExempt(node, edge);
      const denial = isUnsure ? undefined : this.checkVisibility(node, edge);
      return denial ? [denial] : [];
    });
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
        const misnamed = checkNaming(target);
        if (misnamed) found.push({ ...misnamed, ...focus });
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

/** A target with a wrong name loads, and fails only when something needs it. */
function checkNaming(target: Target): Finding | undefined {
  const macro = macroOf(target);
  const declared = ruleOrSelf(target);
  const { name } = target.label;
  if (!macro || followsNamingRule(name, macro.name)) return undefined;
  if (declared.kind === "rule" && (declared.isGuessed || isUnknownRule(declared))) return undefined;
  return {
    rule: "macro-naming",
    message: `the macro \`${macro.name}\` cannot declare \`${name}\``,
    hint: namingHint(macro.name),
  };
}

function notVisible(rule: Rule, target: Target, [grantee = rule.owner.id]: readonly PackageId[]): Finding {
  const user = grantee === rule.owner.id ? "" : `the macro of ${grantee.text} that declares `;
  const declared = ruleOrSelf(target);
  const place = target.owner?.path ?? "its BUILD file";
  const hint =
    target.kind === "source" && !target.isExported
      ? `add \`exports_files([${JSON.stringify(target.label.name)}])\` to ${place}`
      : `add \`"${grantee.text}:__pkg__"\` to the visibility of \`${declared.label.name}\` in ${place}`;
  return {
    rule: "not-visible",
    message: `${target.label.text} is not visible from ${user}${rule.label.text}`,
    hint,
  };
}
