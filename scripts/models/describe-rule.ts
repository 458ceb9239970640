/** Describes a rule and its attributes. */
import { StarlarkFunction } from "../../src/starlark/values/function";
import { Dict } from "../../src/starlark/values/tables";
import { emptyValueOf, type Attribute } from "../../src/workspace/graph/attribute";
import { commonAttributes, type RuleClass } from "../../src/workspace/loading/rule-class";
import { Definition } from "../../src/workspace/loading/values/definition";
import type { AttributeDescription, RuleDescription } from "../../src/workspace/models/descriptions";
import { ModelledRule } from "../../src/workspace/models/modelled-rule";
import { templatesOf, type Prober } from "./prober";

/** A text with a space or of some length is code or prose, which a model does not keep. */
export function isName(text: string): boolean {
  return text.length <= 100 && !/\s/.test(text);
}

/** A function names the outputs after attributes that vary, most often with the rule's name and an ending. */
const ANY_OUTPUT = ["%{name}.*", "%{name}-*", "lib%{name}.*", "lib%{name}-*"];

export function describeRule(rule: RuleClass, prober: Prober): RuleDescription {
  const { outputs, isOpen } = rule.traits;
  const setting = rule.argument("build_setting");
  const isComputed = outputs instanceof StarlarkFunction;
  const fixed = outputs instanceof Dict ? outputs.values.filter((each) => typeof each === "string") : [];
  return withoutEmpty({
    is: "rule",
    ...traitsOf(rule),
    open: isOpen || undefined,
    setting: setting instanceof Definition ? plainArguments(setting) : undefined,
    outputs: isComputed ? templatesOf(prober.call(rule, new Map()).main) : fixed,
    mayDeclare: isComputed ? ANY_OUTPUT : undefined,
    attributes: ownAttributes(rule),
  });
}

export function traitsOf(
  rule: RuleClass,
): Loose<Pick<RuleDescription, "kind" | "test" | "executable" | "transition">> & { kind: string } {
  const { isTest, isExecutable } = rule.traits;
  return {
    kind: rule.name,
    test: isTest || undefined,
    executable: (isExecutable && !isTest) || undefined,
    transition: rule.lineage.some((each) => each.argument("cfg") !== undefined) || undefined,
  };
}

export function ownAttributes(
  rule: Pick<RuleClass, "attributes"> & {
    traits: { origin: string; isTest?: boolean; isExecutable?: boolean };
  },
): Record<string, AttributeDescription> {
  if (rule instanceof ModelledRule) return { ...rule.description.attributes };
  const common = commonAttributes(rule.traits.isTest === true, rule.traits.isExecutable === true);
  const own = [...rule.attributes].filter(([name]) => /^[a-zA-Z]/.test(name) && !common.has(name));
  return Object.fromEntries(own.map(([name, attribute]) => [name, describeAttribute(attribute)]));
}

export function describeAttribute(attribute: Attribute): AttributeDescription {
  const { type, default: usual, allowedValues = [], files, configuration, hasAspects } = attribute;
  const isPlain = typeof usual === "string" ? isName(usual) : typeof usual !== "object";
  const hasLabels = type.includes("label") || type === "any";
  return withoutEmpty<AttributeDescription>({
    type,
    mandatory: attribute.isMandatory || undefined,
    default: isPlain && usual !== emptyValueOf(type) ? (usual as string) : undefined,
    values: allowedValues.filter((each) => typeof each === "string" || typeof each === "number"),
    files: hasLabels ? files : undefined,
    // An aspect may change which files a target gives.
    single: (attribute.isSingleFile && !hasAspects) || undefined,
    cfg: hasLabels && configuration !== "target" ? configuration : undefined,
  });
}

function plainArguments({ args }: Definition): Record<string, string | boolean> {
  const plain = args.entries.filter(([, value]) => typeof value === "string" || typeof value === "boolean");
  return Object.fromEntries(plain) as Record<string, string | boolean>;
}

export type Loose<Shape> = { [Key in keyof Shape]: Shape[Key] | undefined };

/** Leaves out the fields that are undefined or empty lists. */
export function withoutEmpty<Shape extends object = RuleDescription>(fields: Loose<NoInfer<Shape>>): Shape {
  const isKept = (value: unknown): boolean =>
    value !== undefined && !(Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => isKept(value))) as Shape;
}
