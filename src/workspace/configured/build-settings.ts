/** https://bazel.build/extending/config#user-defined-build-settings */
import { isTrue } from "../../bazel/flags/flags";
import { labelProblem } from "../../bazel/label-syntax";
import type { AttributeType } from "../../bazel/rules/rule-schemas";
import type { Value } from "../../starlark/values/value";
import { isList, type AttributeValue } from "../graph/attribute";
import { Label, type PackageId } from "../graph/labels";
import { valueOf, type Rule } from "../graph/package";
import { Definition } from "../loading/values/definition";

export const BOOLEAN = /^(true|false|0|1|yes|no|t|f|y|n)$/i;

/** Gives an argument of the `config` function that made a rule a build setting. */
export function traitOfSetting({ ruleClass }: Rule, name: string): Value | undefined {
  const setting = ruleClass.argument("build_setting");
  return setting instanceof Definition ? setting.argument(name) : undefined;
}

/** Gives the type of a setting's value, or undefined for a rule that is no setting. */
export function typeOfSetting(rule: Rule): AttributeType | undefined {
  const type = rule.ruleClass.attributes.get("build_setting_default")?.type;
  return traitOfSetting(rule, "allow_multiple") === true ? "string_list" : type;
}

/** Gives undefined where the default is not known. */
export function defaultOfSetting(rule: Rule): AttributeValue | undefined {
  if (typeOfSetting(rule) === undefined) return undefined;
  const usual = valueOf(rule, "build_setting_default");
  if (typeof usual !== "object") return traitOfSetting(rule, "allow_multiple") === true ? [usual] : usual;
  return isList(usual) || usual instanceof Label ? usual : undefined;
}

/** Gives the value that the uses of a flag come to, if that is known. Labels are read as in `home`. */
export function valueOfUses(
  rule: Rule,
  uses: readonly string[],
  home: PackageId,
): AttributeValue | undefined {
  const type = typeOfSetting(rule);
  const last = uses.at(-1) ?? "";
  if ((traitOfSetting(rule, "allow_multiple") ?? traitOfSetting(rule, "repeatable")) === true) return uses;
  if (type === "label") return labelProblem(last) === undefined ? home.parse(last) : undefined;
  if (type === "string_list") return last.split(",").filter(Boolean);
  if (type === "bool") return isTrue(last);
  if (type === "int") return Number(last);
  return type === "string" ? last : undefined;
}
