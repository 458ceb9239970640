/** A macro may take a value of another type than its rule's attribute has. What such a value means is not known. */
import type { AttributeType } from "../../bazel/rules/rule-schemas";
import type { Thread } from "../../starlark/thread";
import { List, Tuple } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { isList, isMap, Selection, type AttributeValue } from "../graph/attribute";
import type { PackageId } from "../graph/labels";
import { Mistake } from "../problem";
import { convert } from "./convert";

const MISSHAPEN = new WeakSet<object>();

export function isMisshapen(value: AttributeValue): boolean {
  return typeof value === "object" && value !== null && MISSHAPEN.has(value);
}

/** Converts to the type if it can, and otherwise as the argument of an unknown is. */
export function convertTolerantly(
  given: Value,
  type: AttributeType,
  home: PackageId,
  thread: Thread,
): AttributeValue {
  try {
    // To word a mistake would ask an unknown within the value for its text, which counts as a guess.
    if (mayHaveType(given, type)) return convert(given, type, home, thread);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
  }
  const value = convert(given, "any", home, thread);
  if (!type.includes("label")) return value;
  const whole = isList(value) || isMap(value) || value instanceof Selection ? value : [value];
  MISSHAPEN.add(whole);
  return whole;
}

function mayHaveType(value: Value, type: AttributeType): boolean {
  if (value instanceof List || value instanceof Tuple) return type.endsWith("_list");
  return !(value instanceof Dict) || type.endsWith("_dict");
}
