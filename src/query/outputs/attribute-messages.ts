/** The `Attribute` message of Bazel's `build.proto`. */
import type { AttributeType } from "../../bazel/rules/rule-schemas";
import {
  Choice,
  emptyValueOf,
  isList,
  isMap,
  Selection,
  stringsIn,
  type AttributeValue,
} from "../../workspace/graph/attribute";
import { Label } from "../../workspace/graph/labels";
import { valueOf, type Rule } from "../../workspace/graph/package";
import { Unknown } from "../../workspace/loading/values/unknown";
import { flattened, textOf, type ShowLabel } from "../attribute-text";
import type { Message } from "./messages";
import { shownName, tristateName } from "./output";

const TYPE_NAMES: Readonly<Partial<Record<AttributeType, string>>> = {
  bool: "BOOLEAN",
  int: "INTEGER",
  int_list: "INTEGER_LIST",
  string_keyed_label_dict: "LABEL_DICT_UNARY",
};

/** An attribute of these types says whether it is a dependency. */
const HAS_NODEP = /^(string|label|output)(_list)?$|_keyed_/;

export interface AttributeOptions {
  readonly isSet: boolean;
  readonly keepsSelects: boolean;
  readonly show: ShowLabel;
}

export function attributeMessage(rule: Rule, name: string, options: AttributeOptions): Message {
  const { isSet: explicitlySpecified, keepsSelects, show } = options;
  const written = valueOf(rule, name);
  const value = name === "deprecation" && written === "" && !explicitlySpecified ? null : flattened(written);
  const schema = rule.ruleClass.attributes.get(name);
  if (name === "licenses" && rule.ruleClass.traits.origin === "native")
    return { name, type: "LICENSE", license: licenseOf(value), explicitlySpecified };
  const isNodep = schema !== undefined && schema.type.includes("label") && !schema.isDependency;
  const type = isNodep ? nodepType(value) : typeOf(schema?.type, value);
  const nodep = HAS_NODEP.test(type) ? isNodep : undefined;
  if (keepsSelects && written instanceof Selection) {
    const usual = schema?.default ?? emptyValueOf(type);
    const elements = written.parts.map((part) => selectorOf(part, type, usual, show));
    const selectorList = { type: nameOf(type), elements };
    return { name: shownName(name), type: "SELECTOR_LIST", explicitlySpecified, nodep, selectorList };
  }
  const fields = valueFields(value, type, show);
  return { name: shownName(name), type: nameOf(type), ...fields, explicitlySpecified, nodep };
}

function licenseOf(value: AttributeValue): Message {
  const kinds = stringsIn(value).filter((text) => !text.startsWith("exception="));
  return { licenseType: kinds.length > 0 ? kinds.map((kind) => kind.toUpperCase()) : ["NONE"] };
}

/** A plain part of a sum stands as a `select` that has only a default. */
function selectorOf(
  part: Choice | AttributeValue,
  type: AttributeType,
  usual: AttributeValue,
  show: ShowLabel,
): Message {
  const branches = part instanceof Choice ? part.branches : [[null, part] as const];
  const entries = branches.map(([condition, value]) => ({
    label: condition === null ? "//conditions:default" : textOf(condition, show),
    ...branchFields(value ?? usual, type, show),
    isDefaultValue: value === null,
  }));
  return {
    entries,
    hasDefaultValue: branches.some(
      ([key]) => key === null || (key instanceof Label && key.isDefaultCondition),
    ),
    noMatchError: part instanceof Choice ? part.noMatchError : "",
  };
}

/** In a branch, a boolean and a tristate have only the field of their own type. */
function branchFields(value: AttributeValue, type: AttributeType, show: ShowLabel): Message {
  if (typeof value === "boolean") return { booleanValue: value };
  return type === "tristate" ? { tristateValue: tristateName(value) } : valueFields(value, type, show);
}

function valueFields(value: AttributeValue, type: AttributeType, show: ShowLabel): Message {
  const text = (part: AttributeValue): string => textOf(part, show);
  if (value === null || value instanceof Unknown) return {};
  if (isList(value)) {
    if (type === "int_list") return { intListValue: value.filter((item) => typeof item === "number") };
    return { stringListValue: value.map(text) };
  }
  if (isMap(value)) {
    const hasLists = type.endsWith("list_dict");
    // Bazel puts the lists of labels in the field for lists of strings.
    const field = nameOf(hasLists ? "string_list_dict" : type)
      .toLowerCase()
      .replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    return {
      [`${field}Value`]: Array.from(value, ([key, item]) => ({
        key: text(key),
        value: hasLists && isList(item) ? item.map(text) : text(item),
      })),
    };
  }
  if (typeof value === "boolean")
    return { intValue: Number(value), stringValue: String(value), booleanValue: value };
  if (typeof value !== "number") return { stringValue: text(value) };
  const state = tristateName(value);
  return type === "tristate"
    ? { intValue: value, stringValue: state.toLowerCase(), tristateValue: state }
    : { intValue: value };
}

function nameOf(type: AttributeType): string {
  return TYPE_NAMES[type] ?? type.toUpperCase();
}

/** Bazel shows a label that is no dependency as a string. */
function nodepType(value: AttributeValue): AttributeType {
  return isList(value) ? "string_list" : "string";
}

/** Where the schema gives no type, the value decides. */
function typeOf(type: AttributeType | undefined, value: AttributeValue): AttributeType {
  if (type !== undefined && type !== "any") return type;
  if (isList(value))
    return value.length > 0 && value.every((item) => item instanceof Label) ? "label_list" : "string_list";
  if (isMap(value)) return "string_dict";
  if (value instanceof Label) return "label";
  if (typeof value === "boolean") return "bool";
  return typeof value === "number" ? "int" : "string";
}
