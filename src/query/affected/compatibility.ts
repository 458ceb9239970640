/** Which targets Bazel certainly skips: https://bazel.build/extending/platforms#skipping-incompatible-targets */
import { Configurations } from "../../workspace/configured/configurations";
import { reach, reversed } from "../../workspace/graph/algorithms";
import { isList, Selection } from "../../workspace/graph/attribute";
import { Label } from "../../workspace/graph/labels";
import { ruleOrSelf, type Rule } from "../../workspace/graph/package";
import type { LoadedWorkspace } from "../../workspace/workspace";

/** Gives those of some rules that are incompatible under the workspace's flags, or depend on one that is. */
export function incompatibleAmong(workspace: LoadedWorkspace, rules: readonly Rule[]): Rule[] {
  const { conditions } = new Configurations(workspace).top;
  const certainLabels = (rule: Rule, attribute: string): Label[] => {
    const value = conditions.resolve(rule, attribute, () => undefined);
    return (value instanceof Selection ? value.parts : [value])
      .flatMap((part) => (isList(part) ? part : part instanceof Label ? [part] : []))
      .filter((item) => item instanceof Label);
  };
  // The platform is not known after a transition, and a macro that is not on disk may make one.
  const keepsPlatform = ({ ruleClass, isGuessed }: Rule): boolean =>
    !isGuessed && ruleClass.lineage.every((each) => each.argument("cfg") === undefined);
  const next = (rule: Rule): Rule[] => {
    const { attributes, traits } = rule.ruleClass;
    if (!keepsPlatform(rule) || traits.origin === "unknown" || traits.derives) return [];
    const isFollowed = (name: string): boolean =>
      traits.origin === "model"
        ? name === "deps" && ![...rule.attributes.keys()].some((key) => /platform|^go(os|arch)$/.test(key))
        : attributes.get(name)?.isDependency === true && attributes.get(name)?.configuration === "target";
    return [...rule.attributes.keys()]
      .filter(isFollowed)
      .flatMap((name) => certainLabels(rule, name))
      .flatMap((label) => workspace.find(label) ?? [])
      .map(ruleOrSelf)
      .filter((target) => target.kind === "rule");
  };
  const all = reach(rules, next);
  const byThemselves = [...all].filter((rule) =>
    certainLabels(rule, "target_compatible_with").some(
      (label) => keepsPlatform(rule) && conditions.holds(label) === false,
    ),
  );
  const incompatible = reach(byThemselves, reversed(all, next));
  return rules.filter((rule) => incompatible.has(rule));
}
