/** The value of an attribute as `attr()` matches it. */
import {
  Choice,
  isList,
  isMap,
  possibleValues,
  Selection,
  type AttributeValue,
} from "../workspace/graph/attribute";
import { Label } from "../workspace/graph/labels";
import { Unknown, UNKNOWN_TEXT } from "../workspace/loading/values/unknown";

/** Spells a label, which `--consistent_labels` does in another way. */
export type ShowLabel = (label: Label) => string;

export function usualText(label: Label): string {
  return label.text;
}

export function possibleTexts(value: AttributeValue): string[] {
  return possibleValues(value)
    .filter((each) => each !== null)
    .map((each) => textOf(each, usualText));
}

export function textOf(value: AttributeValue, show: ShowLabel): string {
  const inner = (part: AttributeValue): string => textOf(part, show);
  if (value instanceof Label) return show(value);
  if (isList(value)) return `[${value.map(inner).join(", ")}]`;
  if (isMap(value)) return `{${Array.from(value, (entry) => entry.map(inner).join("=")).join(", ")}}`;
  if (value instanceof Selection || value instanceof Unknown) return UNKNOWN_TEXT;
  return String(typeof value === "boolean" ? Number(value) : value);
}

/**
 * Removes the selects from a value. A collection gets what any branch has, and another value is null if its branches
 * differ.
 */
export function flattened(value: AttributeValue): AttributeValue {
  if (value instanceof Unknown) return null;
  if (!(value instanceof Selection)) return value;
  const parts = value.parts.flatMap((part) =>
    part instanceof Choice ? part.branches.map(([, branch]) => branch) : [part],
  );
  if (parts.some(isList)) return [...new Set(parts.filter(isList).flat())];
  if (parts.some(isMap)) return new Map(parts.filter(isMap).flatMap((part) => [...part]));
  const [only = null, other] = new Set(possibleValues(value));
  return other === undefined ? only : null;
}
