import { quoteString } from "../../starlark/values/text";
import { Unknown, UNKNOWN_TEXT } from "../loading/values/unknown";
import { Choice, isList, isMap, Selection, type AttributeValue } from "./attribute";
import { Label } from "./labels";

/** An attribute's value as Starlark text, with each label in full. */
export function starlarkText(
  value: Choice | AttributeValue,
  showLabel = ({ text }: Label): string => text,
): string {
  const show = (part: Choice | AttributeValue): string => starlarkText(part, showLabel);
  const dict = (entries: Iterable<readonly [AttributeValue, AttributeValue]>): string =>
    `{${Array.from(entries, (entry) => entry.map(show).join(": ")).join(", ")}}`;
  if (typeof value === "string") return quoteString(value);
  if (value instanceof Label) return quoteString(showLabel(value));
  if (isList(value)) return `[${value.map(show).join(", ")}]`;
  if (isMap(value)) return dict(value);
  if (value instanceof Choice) return `select(${dict(value.branches)})`;
  if (value instanceof Selection) return value.parts.map(show).join(" + ");
  if (value instanceof Unknown) return quoteString(UNKNOWN_TEXT);
  if (value === null) return "None";
  if (typeof value === "number") return String(value);
  return value ? "True" : "False";
}
