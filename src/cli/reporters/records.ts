/** What `print` gives, in the forms of buildozer: lines of text, and its `Output` message as JSON or in binary. */
import type { PrintedRecord, Shown } from "../../edit/records";
import { integerField, joinBytes, messageField, textField } from "../../text/wire-format";
import { escapeAsGo } from "./json";

const MISSING = {
  attribute: { text: "(missing)", name: "MISSING", number: 1 },
  item: { text: "", name: "MISSING_LIST_ITEM", number: 2 },
};

const GO_ESCAPES = new Map(
  Array.from('\x07\b\f\n\r\t\v"\\', (character, index) => [character, 'abfnrtv"\\'[index]]),
);

export function recordsAsText(records: readonly PrintedRecord[]): string {
  return records.map(({ fields }) => `${fields.map(({ shown }) => asText(shown)).join(" ")}\n`).join("");
}

function asText(shown: Shown): string {
  if ("text" in shown) return shown.isString && shown.text.includes(" ") ? quoteAsGo(shown.text) : shown.text;
  if ("list" in shown) return `[${shown.list.join(" ")}]`;
  return "number" in shown ? String(shown.number) : MISSING[shown.missing].text;
}

function quoteAsGo(text: string): string {
  const escaped = text.replace(/["\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu, (character) => {
    const letter = GO_ESCAPES.get(character);
    const code = character.codePointAt(0) ?? 0;
    const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, "0");
    if (letter !== undefined) return `\\${letter}`;
    if (code < 0x80 || (code >= 0xdc80 && code <= 0xdcff)) return `\\x${hex(code & 0xff, 2)}`;
    return code > 0xffff ? `\\U${hex(code, 8)}` : `\\u${hex(code, 4)}`;
  });
  return `"${escaped}"`;
}

export function recordsAsProtoJson(records: readonly PrintedRecord[]): string {
  const field = (shown: Shown): object => {
    if ("text" in shown) return { text: shown.text, quoteWhenPrinting: shown.isString };
    if ("list" in shown) return { list: shown.list.length > 0 ? { strings: shown.list } : {} };
    return "number" in shown ? shown : { error: MISSING[shown.missing].name };
  };
  const all = records.map(({ fields }) => ({ fields: fields.map(({ shown }) => field(shown)) }));
  return `${escapeAsGo(JSON.stringify(all.length > 0 ? { records: all } : {}))}\n`;
}

export function recordsAsProto(records: readonly PrintedRecord[]): Uint8Array {
  const field = (shown: Shown): Uint8Array[] => {
    if ("text" in shown) return [...(shown.isString ? [integerField(7, 1)] : []), textField(1, shown.text)];
    if ("number" in shown) return [integerField(2, shown.number)];
    if ("missing" in shown) return [integerField(3, MISSING[shown.missing].number)];
    const items = shown.list.map((item) => textField(1, item));
    return [messageField(5, items)];
  };
  const record = ({ fields }: PrintedRecord): Uint8Array[] =>
    fields.map(({ shown }) => messageField(1, field(shown)));
  return joinBytes(records.map((each) => messageField(1, record(each))));
}
