/** https://bazel.build/reference/be/platforms-and-toolchains */
import { actualRule } from "../../../workspace/configured/platforms";
import { isList } from "../../../workspace/graph/attribute";
import { Label } from "../../../workspace/graph/labels";
import { valueOf, type Rule } from "../../../workspace/graph/package";
import { throughAliases } from "../../graph/node";
import type { Inspection } from "./inspection";

export function checkPlatform(rule: Inspection): void {
  checkOneValueEach(rule, "constraint_values", "attribute-value");
  const parents = rule.node.value("parents");
  if (isList(parents) && parents.length > 1)
    rule.report("attribute-value", "a platform has at most one parent", "parents");
  if (rule.texts("remote_execution_properties").some(Boolean) && rule.texts("exec_properties").length > 0) {
    const message = "a platform cannot have both `remote_execution_properties` and `exec_properties`";
    rule.report("attribute-value", message, "remote_execution_properties", undefined, "keep the second");
  }
}

export function checkToolchain(rule: Inspection): void {
  const { node } = rule;
  for (const attribute of ["target_compatible_with", "exec_compatible_with"]) {
    checkOneValueEach(rule, attribute, "attribute-value");
    if (node.value("use_target_platform_constraints") === true && node.edgesOf(attribute).length > 0) {
      const message = `a toolchain with \`use_target_platform_constraints\` cannot have \`${attribute}\``;
      rule.report("attribute-value", message, attribute);
    }
  }
}

export function checkConstraintSetting(rule: Inspection): void {
  const attribute = "default_constraint_value";
  const { owner } = rule.node.rule;
  const label = rule.node.value(attribute);
  if (!(label instanceof Label)) return;
  if (label.package !== owner.id) {
    const message = `the default ${label.text} must be in the package of its setting`;
    rule.report("attribute-value", message, attribute, label);
  } else if (!rule.workspace.find(label))
    rule.found.push({ ...rule.workspace.whyAbsent(label), attribute, literal: label });
}

export function checkOneValueEach(rule: Inspection, attribute: string, check: string): void {
  const seen = new Map<Rule, Label>();
  for (const edge of rule.node.edgesOf(attribute)) {
    const { target } = throughAliases(edge);
    if (target.kind !== "rule" || target.isGuessed) continue;
    const setting = actualRule(rule.workspace, valueOf(target, "constraint_setting"));
    if (!setting || target.ruleClass.name !== "constraint_value") continue;
    const other = seen.get(setting);
    seen.set(setting, edge.label);
    if (!other || other === edge.label) continue;
    const message = `${other.text} and ${edge.label.text} are both values of ${setting.label.text}`;
    rule.report(check, message, attribute, edge.label, "keep one");
  }
}
