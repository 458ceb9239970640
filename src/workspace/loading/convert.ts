/** Converts Starlark values to the values of attributes, and back. */
import { labelProblem } from "../../bazel/label-syntax";
import type { AttributeType } from "../../bazel/rules/rule-schemas";
import type { Thread } from "../../starlark/thread";
import { List, Range, Tuple } from "../../starlark/values/sequences";
import { Dict, Table } from "../../starlark/values/tables";
import { brief } from "../../starlark/values/text";
import { typeOf, type Value } from "../../starlark/values/value";
import { Choice, isList, isMap, Selection, type AttributeValue } from "../graph/attribute";
import { Label, type PackageId } from "../graph/labels";
import { reject } from "../problem";
import { evaluationOf } from "./evaluation";
import { Depset } from "./values/depset";
import { Branches, Select } from "./values/select";
import { Unknown, UNKNOWN_TEXT } from "./values/unknown";

/** `any` finds the strings that can only be labels, and `any_label` all that can be. */
export type Shape = AttributeType | "any_label";

const PARTS: Readonly<Partial<Record<Shape, readonly [item: Shape] | readonly [key: Shape, value: Shape]>>> =
  {
    int_list: ["int"],
    string_list: ["string"],
    label_list: ["label"],
    output_list: ["output"],
    string_dict: ["string", "string"],
    string_list_dict: ["string", "string_list"],
    label_keyed_string_dict: ["label", "string"],
    string_keyed_label_dict: ["string", "label"],
    label_list_dict: ["string", "label_list"],
  };

/** Reads labels as written in `home`. Throws a `Mistake` if the value does not have the shape. */
export function convert(value: Value, shape: Shape, home: PackageId, thread: Thread): AttributeValue {
  if (!(value instanceof Select || (value instanceof Unknown && value.known.length > 0)))
    return convertPlain(value, shape, home, thread);
  if (value instanceof Select && value.parts.length > 1 && ["bool", "label", "tristate"].includes(shape))
    reject("attribute-type", `a ${shape} cannot be a sum of selects`);
  const convertPart = (part: Value): (Choice | AttributeValue)[] => {
    if (part instanceof Select) return part.parts.flatMap(convertPart);
    if (part instanceof Unknown)
      return [...(PARTS[shape] || shape.startsWith("any") ? part.known : []).flatMap(convertPart), part];
    if (!(part instanceof Branches)) return [convertPlain(part, shape, home, thread)];
    const branches = part.dict.entries.map(([key, branch]) => {
      const condition = convertPlain(key, "label", home, thread) as Label | Unknown;
      return [condition, branch === null ? null : convertPlain(branch, shape, home, thread)] as const;
    });
    return [new Choice(branches, part.noMatchError)];
  };
  return new Selection(convertPart(value));
}

function convertPlain(value: Value, shape: Shape, home: PackageId, thread: Thread): AttributeValue {
  if (typeof value === "string") {
    thread.keepText(value);
    if (shape === "string") return value;
    if (shape === "label" || shape === "output") {
      if (value.includes(UNKNOWN_TEXT)) return new Unknown(evaluationOf(thread).session, "", "");
      const label = home.parse(value);
      if (shape === "label" || label.package === home) return label;
    }
  } else if (value instanceof Unknown) return value;
  const parts = PARTS[shape];
  if (parts?.length === 1) {
    const items = value instanceof List ? value.items : itemsOf(value, thread);
    thread.spend(items?.length ?? 0);
    if (items) return items.map((item) => convertPlain(item, parts[0], home, thread));
  } else if (parts && value instanceof Dict) {
    thread.spend(value.size);
    const [key, item] = parts;
    return new Map(
      value.entries.map(([k, v]) => [
        convertPlain(k, key, home, thread),
        convertPlain(v, item, home, thread),
      ]),
    );
  }
  const converted = parts ? undefined : convertScalar(value, shape, home, thread);
  if (converted !== undefined) return converted;
  return rejectShape(value, shape, thread);
}

function rejectShape(value: Value, shape: Shape, thread: Thread): never {
  if (value instanceof Select)
    reject("attribute-type", `got a \`select\`, want ${describe(shape)}`, {
      hint: "a `select` cannot be inside a list, a dict or another `select`; write `[...] + select(...)`",
    });
  const literal = typeof value === "string" ? value : undefined;
  const wantsList = PARTS[shape]?.length === 1;
  reject("attribute-type", `got ${brief(value, thread)} (${typeOf(value)}), want ${describe(shape)}`, {
    literal,
    hint: wantsList && literal !== undefined ? "put it in brackets" : undefined,
  });
}

function convertScalar(
  value: Value,
  shape: Shape,
  home: PackageId,
  thread: Thread,
): AttributeValue | undefined {
  switch (shape) {
    case "bool":
      if (typeof value === "boolean") return value;
      return value === 0 || value === 1 ? value === 1 : undefined;
    case "tristate":
      if (typeof value === "boolean") return Number(value);
      return value === 0 || value === 1 || value === -1 ? value : undefined;
    case "int":
      return typeof value === "number" && (value | 0) === value ? value : undefined;
    case "string":
      return value instanceof Label ? value.str() : undefined;
    case "label":
      return value instanceof Label ? value : undefined;
    case "output":
      return value instanceof Label && value.package === home ? value : undefined;
    default:
      return convertAny(value, shape, home, thread);
  }
}

function convertAny(value: Value, shape: Shape, home: PackageId, thread: Thread): AttributeValue {
  thread.spend(4);
  if (typeof value === "string") {
    thread.keepText(value);
    const mayBeLabel =
      shape === "any_label" ? !/\s/.test(value) : /^(\/\/|:|@[\w.+~@-]*\/\/)\S*$/.test(value);
    return mayBeLabel && labelProblem(value) === undefined ? home.parse(value) : value;
  }
  if (value === null || typeof value === "boolean" || typeof value === "number" || value instanceof Label)
    return value;
  if (value instanceof Select || value instanceof Unknown) return convert(value, shape, home, thread);
  const part = (each: Value): AttributeValue => convertAny(each, "any", home, thread);
  if (value instanceof Dict) return new Map(value.entries.map(([key, item]) => [part(key), part(item)]));
  return itemsOf(value, thread)?.map((item) => convertAny(item, shape, home, thread)) ?? `<${typeOf(value)}>`;
}

function itemsOf(value: Value, thread: Thread): readonly Value[] | undefined {
  if (value instanceof Depset) return value.toList(thread);
  const isSequence =
    value instanceof List || value instanceof Tuple || value instanceof Range || value instanceof Table;
  return isSequence ? value.elements(thread) : undefined;
}

function describe(shape: Shape): string {
  const [first, second] = PARTS[shape] ?? [];
  const plural = (each: Shape): string =>
    each.endsWith("_list") ? `lists of ${each.slice(0, -5)}s` : `${each}s`;
  if (first)
    return second ? `a dict from ${plural(first)} to ${plural(second)}` : `a list of ${plural(first)}`;
  if (shape === "output") return "the name of a file in this package";
  if (shape === "tristate") return "0, 1 or -1";
  return shape === "int" ? "an int of 32 bits" : `a ${shape}`;
}

export interface Presentation {
  readonly label: (label: Label) => Value;
  readonly list: (items: Value[]) => Value;
}

const AS_GIVEN: Presentation = { label: (label) => label, list: (items) => new List(items) };

export function toStarlark(value: Choice | AttributeValue, thread: Thread, as = AS_GIVEN): Value {
  const inner = (part: Choice | AttributeValue): Value => toStarlark(part, thread, as);
  const dictOf = (entries: Iterable<readonly [AttributeValue, AttributeValue]>, key = inner): Dict => {
    const dict = new Dict();
    for (const [name, item] of entries) dict.set(key(name), inner(item), thread);
    return dict;
  };
  thread.spend(2);
  if (value instanceof Label) return as.label(value);
  if (isList(value)) return as.list(value.map(inner));
  if (isMap(value)) return dictOf(value);
  if (value instanceof Selection) return new Select(value.parts.map(inner));
  if (!(value instanceof Choice)) return value;
  return new Branches(
    dictOf(value.branches, (condition) => toStarlark(condition, thread)),
    value.noMatchError,
  );
}
