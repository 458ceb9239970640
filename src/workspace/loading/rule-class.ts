import { words } from "../../bazel/name-lists";
import { recordedAttributes, type BuiltIns } from "../../bazel/natives";
import * as schemas from "../../bazel/rules/rule-schemas";
import { fail } from "../../starlark/error";
import type { Thread } from "../../starlark/thread";
import { Tuple } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { emptyValueOf, labelsIn, type Attribute, type AttributeValue } from "../graph/attribute";
import type { Rule } from "../graph/package";
import type { Site } from "../problem";
import { builderOf } from "./evaluation";
import { isMisshapen } from "./misshapen";
import { Definition } from "./values/definition";

export interface RuleTraits {
  /** `model` is a rule that a model describes, and `unknown` is whatever an unknown function declares. */
  readonly origin: "native" | "starlark" | "model" | "unknown";
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly isTest: boolean;
  readonly isExecutable: boolean;
  /** Whether it may have attributes that we do not know. */
  readonly isOpen: boolean;
  /** A dict from each implicit output's key to its template, or a function that gives such a dict. */
  readonly outputs: Value;
  /** A mistake in its definition, which Bazel reports only when the rule is called. */
  readonly flaw?: string | undefined;
  /** A modelled macro takes these arguments too, and what it does with them is not known. */
  readonly accepts?: ReadonlySet<string>;
  /** Whether it stands for a macro, which may change what it is given before a rule gets that. */
  readonly isOfMacro?: boolean;
  /** Whether that macro may declare more than its model says. */
  readonly derives?: boolean;
}

/** A kind of rule. Calling it declares a target. */
export class RuleClass extends Definition {
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly mandatory: readonly string[];
  readonly computed: readonly (readonly [string, Attribute])[];
  /** The attributes that have labels without being set. */
  readonly implicit: readonly string[];
  /** The rule itself, and then each rule that it extends. */
  readonly lineage: readonly RuleClass[];

  constructor(
    readonly traits: RuleTraits,
    args?: Dict,
    /** The call of `rule`. */
    readonly site: Site | null = null,
  ) {
    super("rule", args);
    const parent = this.argument("parent");
    this.lineage = parent instanceof RuleClass ? [this, ...parent.lineage] : [this];
    const all = [...traits.attributes];
    this.attributes = traits.attributes;
    this.mandatory = all.filter(([, { isMandatory }]) => isMandatory).map(([name]) => name);
    this.computed = all.filter(([, { computed }]) => computed !== undefined);
    this.implicit = all.filter(([, attribute]) => hasImplicitLabels(attribute)).map(([name]) => name);
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const builder = builderOf(thread, this.name || "a rule");
    if (this.name === "") fail("a rule must be assigned to a global of its .bzl file before it is called");
    if (args.length > names.length) fail(`\`${this.name}\` takes only named arguments`);
    if (this.traits.flaw !== undefined) fail(`\`${this.name}\` cannot be used: ${this.traits.flaw}`);
    builder.addRule(this, args, names);
    return null;
  }
}

function hasImplicitLabels({ type, computed, default: usual }: Attribute): boolean {
  return type.includes("label") && (computed !== undefined || labelsIn(usual).length > 0);
}

/** Reads a default as the tables of schemas write it. They give one to a bool only if it is true. */
function defaultOf(type: schemas.AttributeType, text: string | undefined): AttributeValue {
  if (text === undefined) return emptyValueOf(type);
  if (type === "string") return text;
  return type === "bool" ? true : Number(text);
}

export function attributesOf(...tables: readonly schemas.AttributeTable[]): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  for (const [type, list] of tables.flatMap(
    (table) => Object.entries(table) as [schemas.AttributeType, string][],
  )) {
    for (const word of words(list)) {
      const [, name = "", mark, usual] = /^(\w+)([!=])?(.+)?$/.exec(word) ?? [];
      attributes.set(name, {
        type,
        isMandatory: mark === "!",
        isConfigurable: !schemas.NOT_CONFIGURABLE.has(name) && !type.startsWith("output"),
        default: defaultOf(type, usual),
        allowedValues: schemas.ALLOWED_VALUES.get(name),
        isDependency: type.includes("label") && !schemas.NOT_DEPENDENCIES.has(name),
        files: true,
        configuration: schemas.TOOL_ATTRIBUTES.has(name) ? "exec" : "target",
      });
    }
  }
  return attributes;
}

/** The attributes that every rule of such a kind has. */
export function commonAttributes(isTest: boolean, isExecutable: boolean): Map<string, Attribute> {
  if (!isTest)
    return attributesOf(schemas.COMMON_ATTRIBUTES, isExecutable ? schemas.EXECUTABLE_ATTRIBUTES : {});
  const attributes = attributesOf(schemas.COMMON_ATTRIBUTES, schemas.TEST_ATTRIBUTES);
  // The `local` of a genrule can be a `select`, and that of a test cannot.
  return attributes.set("local", { ...(attributes.get("local") as Attribute), isConfigurable: false });
}

function traitsByName(name: string): Pick<RuleTraits, "isTest" | "isExecutable"> {
  return { isTest: name.endsWith("_test"), isExecutable: /_(test|binary)$/.test(name) };
}

/** Gives one of Bazel's own rules, or undefined if there is no schema for it. */
export function nativeRule(name: string, builtIns?: BuiltIns): RuleClass | undefined {
  const schema = Object.hasOwn(schemas.RULE_SCHEMAS, name) ? schemas.RULE_SCHEMAS[name] : undefined;
  if (!schema) return undefined;
  const { isTest, isExecutable } = traitsByName(name);
  const attributes = new Map([
    ...commonAttributes(isTest, isExecutable),
    ...attributesOf(schemas.NATIVE_ATTRIBUTES, ...schema.attributes),
  ]);
  for (const [key, attribute] of attributesOf(...recordedAttributes(name)))
    if (!attributes.has(key)) attributes.set(key, { ...attribute, isMandatory: false });
  for (const key of attributes.keys()) if (builtIns?.lacksAttribute(name, key)) attributes.delete(key);
  for (const key of words(schema.lacks ?? "")) attributes.delete(key);
  for (const [key, endings] of Object.entries(schema.files ?? {}))
    attributes.set(key, { ...(attributes.get(key) as Attribute), files: words(endings).filter(Boolean) });
  const templates = schema.outputs === undefined ? [] : words(schema.outputs);
  const outputs = templates.length > 0 ? new Dict([...templates], templates) : null;
  const rule = new RuleClass({
    origin: "native",
    attributes,
    isTest,
    isExecutable,
    isOpen: schema.isOpen === true,
    outputs,
  });
  rule.name = name;
  return rule;
}

const OF_UNKNOWN_TESTS = commonAttributes(true, true);
const OF_UNKNOWN_RULES = commonAttributes(false, true);

/** Makes a class for one call of an unknown, with all that it was given. What it is can only be guessed from its name. */
export function unknownRule(name: string, given: Value[]): RuleClass {
  const { isTest, isExecutable } = traitsByName(name);
  const attributes = isTest ? OF_UNKNOWN_TESTS : OF_UNKNOWN_RULES;
  const rule = new RuleClass(
    { origin: "unknown", attributes, isTest, isExecutable, isOpen: true, outputs: null },
    new Dict(["call"], [new Tuple(given)]),
  );
  rule.name = name;
  return rule;
}

export function isOutputAttribute(
  { attributes, traits }: Pick<RuleClass, "attributes"> & { traits: { origin: string } },
  name: string,
): boolean {
  return (
    attributes.get(name)?.type.startsWith("output") ??
    (traits.origin === "unknown" && (name === "out" || name === "outs"))
  );
}

/** Whether it is only a guess that the labels in an attribute are labels. */
export function isGuessedAttribute({ ruleClass, attributes }: Rule, name: string): boolean {
  const { origin } = ruleClass.traits;
  if (origin !== "model") return origin === "unknown";
  return !ruleClass.attributes.has(name) || isMisshapen(attributes.get(name) ?? null);
}
