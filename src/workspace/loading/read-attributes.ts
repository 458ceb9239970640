/** Checks the arguments of a rule or a symbolic macro against its attributes. */
import { holdsLabels } from "../../bazel/rules/attribute-types";
import { DEFAULT_TABLES } from "../../bazel/tables";
import type { Value } from "../../starlark/values/value";
import { closestWord, listOf } from "../../text/spelling";
import { Choice, isList, Selection, sumOf, type Attribute, type AttributeValue } from "../graph/attribute";
import { Label } from "../graph/labels";
import { Mistake, reject } from "../problem";
import { convert } from "./convert";
import { convertTolerantly } from "./misshapen";
import type { PackageBuilder } from "./package-builder";
import { checkUndeclared } from "./undeclared";
import { Select } from "./values/select";
import { Unknown } from "./values/unknown";

export interface Schema {
  readonly name: string;
  /** Messages have this in place of `name`, which for a modelled macro is that of its rule. */
  readonly symbol?: string;
  readonly file: Label | null;
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly mandatory: readonly string[];
  readonly type: string;
  readonly traits: {
    readonly isOpen: boolean;
    readonly origin: string;
    readonly accepts?: ReadonlySet<string>;
    readonly isOfMacro?: boolean;
    /** Whether it has the attributes of an unknown, so that no name can be taken for a misspelling. */
    readonly inheritsUnknown?: boolean;
  };
}

/** A wrong value is reported, and held as an unknown so that nothing more is reported of it. */
export function readAttributes(
  builder: PackageBuilder,
  schema: Schema,
  args: readonly Value[],
  names: readonly string[],
): Map<string, AttributeValue> {
  const { thread, loaded } = builder;
  const isRule = schema.type === "rule";
  const values = new Map<string, AttributeValue>();
  for (let at = 0; at < names.length; at++) {
    const written = names[at] as string;
    // Bazel knows a private attribute as `$name`, and a macro can set it by that name.
    const name =
      written.startsWith("$") && schema.attributes.has(`_${written.slice(1)}`)
        ? `_${written.slice(1)}`
        : written;
    const value = args[at] as Value;
    const attribute = written.startsWith("_") ? undefined : schema.attributes.get(name);
    if (value === null && toleratesNone(schema, name, builder)) continue;
    try {
      if (attribute && schema.traits.origin !== "unknown") {
        const converted = attribute.isTolerant
          ? convertTolerantly(value, attribute.type, loaded.id, thread)
          : read(value, attribute, isRule, builder);
        if (isRule && attribute.isDependency && forbidsRepeats(schema, name)) rejectRepeats(converted);
        values.set(name, isRule ? sortedIfTags(name, converted) : converted);
      } else values.set(name, readUndeclared(name, value, schema, builder));
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      const place =
        error.rule === "unknown-attribute" ? "" : `in \`${name}\` of \`${schema.symbol ?? schema.name}\`: `;
      builder.report(error.rule, place + error.message, { ...error.focus, attribute: name });
      if (attribute) values.set(name, new Unknown(thread.session, loaded.id.text, name));
    }
  }
  if (values.has("applicable_licenses") && values.has("package_metadata"))
    builder.report("attribute-value", "`applicable_licenses` is another name for `package_metadata`", {
      attribute: "applicable_licenses",
      hint: "move its labels to `package_metadata`",
    });
  for (const name of schema.mandatory) {
    if (values.has(name) || (schema.traits.isOfMacro && names.includes(name))) continue;
    // A misspelling has been reported as that.
    const strays = names.filter((given) => !schema.attributes.has(given));
    if (closestWord(name, strays) === undefined)
      builder.report(
        "missing-attribute",
        `\`${schema.symbol ?? schema.name}\` needs the attribute \`${name}\``,
      );
  }
  return values;
}

/** `None` is as good as no value, unless there is no such attribute. */
function toleratesNone(
  { attributes, traits, type }: Schema,
  name: string,
  { thread }: PackageBuilder,
): boolean {
  if (attributes.has(name) || traits.isOpen || traits.isOfMacro || traits.accepts?.has(name)) return true;
  return type === "rule" && !thread.session.workspace.versions.surelyHas("unknownNoneIsError");
}

/** The order of tags means nothing, and Bazel sorts them. */
function sortedIfTags(name: string, value: AttributeValue): AttributeValue {
  return name === "tags" && isList(value)
    ? value.toSorted((a, b) => (typeof a === "string" && typeof b === "string" && a < b ? -1 : 1))
    : value;
}

function read(
  given: Value,
  attribute: Attribute,
  isOfRule: boolean,
  { loaded, thread, macro }: PackageBuilder,
): AttributeValue {
  if (!attribute.isConfigurable && given instanceof Select)
    reject("not-configurable", "this attribute cannot be a `select`", {
      hint: "declare a target for each case, and select between them",
    });
  let value = convert(given, attribute.type, loaded.id, thread);
  if (isOfRule && value instanceof Selection) {
    const isSimplified =
      macro !== null || thread.session.workspace.versions.likelyHas("plainUnconditionalSelects");
    if (isSimplified) value = unconditionalValueOf(value) ?? value;
  }
  if (attribute.allowedValues) rejectOtherValues(value, attribute.allowedValues);
  return value;
}

/** Gives the value of a sum in which each `select` has only a default branch. */
function unconditionalValueOf({ parts }: Selection): AttributeValue | undefined {
  let sum: AttributeValue | undefined;
  for (const part of parts) {
    const value = part instanceof Choice ? onlyDefaultOf(part) : part;
    if (value === null || value instanceof Unknown) return undefined;
    sum = sum === undefined ? value : sumOf(sum, value);
    if (sum === undefined) return undefined;
  }
  return sum;
}

function onlyDefaultOf({ branches }: Choice): AttributeValue {
  const [condition, value = null] = branches.length === 1 ? (branches[0] ?? []) : [];
  return condition instanceof Label && condition.isDefaultCondition ? value : null;
}

/** Checks a plain value, or each branch of one `select`. A sum is not checked. */
function rejectOtherValues(value: AttributeValue, allowed: readonly AttributeValue[]): void {
  const parts = value instanceof Selection ? value.parts : [value];
  if (parts.length !== 1) return;
  const [only] = parts;
  const candidates = only instanceof Choice ? only.branches.map(([, branch]) => branch) : [only];
  for (const each of candidates) {
    if ((typeof each !== "string" && typeof each !== "number") || allowed.includes(each)) continue;
    const texts = allowed.map((one) => JSON.stringify(one));
    reject("attribute-value", `got ${JSON.stringify(each)}, want ${listOf(texts, "or")}`, {
      literal: String(each),
    });
  }
}

/** The scope of a query is the one list of dependencies in which Bazel allows a repeat. */
export function forbidsRepeats(schema: Pick<Schema, "name" | "attributes">, name: string): boolean {
  const attribute = schema.attributes.get(name);
  if (attribute?.type !== "label_list" || attribute.isTolerant) return false;
  return schema.name !== "genquery" || name !== "scope";
}

/** Repeats between the parts of a sum depend on the configuration, and are not looked for here. */
function rejectRepeats(value: Choice | AttributeValue): void {
  if (value instanceof Selection) value.parts.forEach(rejectRepeats);
  else if (value instanceof Choice) for (const [, branch] of value.branches) rejectRepeats(branch);
  else if (isList(value) && value.length > 1) {
    const repeat = firstRepeat(value);
    if (repeat)
      reject("repeated-label", `${repeat.text} is listed twice`, {
        literal: repeat,
        isRepeat: true,
        hint: "remove one",
      });
  }
}

export function firstRepeat(items: readonly AttributeValue[]): Label | undefined {
  const seen = new Set<Label>();
  for (const item of items) {
    if (!(item instanceof Label)) continue;
    if (seen.has(item)) return item;
    seen.add(item);
  }
  return undefined;
}

function readUndeclared(name: string, value: Value, schema: Schema, builder: PackageBuilder): AttributeValue {
  const { loaded, thread } = builder;
  checkUndeclared(name, schema, builder);
  const type = schema.attributes.get(name)?.type;
  const hasLabels =
    type?.includes("label") ??
    (holdsLabels(schema.name, name, DEFAULT_TABLES) === true || /(^|_)(srcs?|deps)$|^outs?$/.test(name));
  const converted = convert(value, hasLabels ? "any_label" : "any", loaded.id, thread);
  return type === "bool" && typeof converted === "number" ? converted === 1 : converted;
}
