/** Turns values into text, as `str` and `repr` do. */
import type { Thread } from "../thread";
import { spendOnInt } from "./numbers";
import type { StarlarkObject, Value } from "./value";

const ESCAPES = new Map(Object.entries({ "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" }));
const LONGEST_IN_MESSAGE = 80;

export class TextBuilder {
  text = "";
  private readonly open = new Set<StarlarkObject>();

  constructor(private readonly thread: Thread) {}

  add(text: string): void {
    this.text += text;
    this.thread.spend(4 + (text.length >> 2));
    if (this.text.length > this.thread.limits.stringLength) this.thread.allocateText(this.text.length);
  }

  value(value: Value): void {
    if (typeof value !== "object" || value === null)
      return this.add(typeof value === "string" ? quoteString(value) : str(value, this.thread));
    if (this.open.has(value)) return this.add("...");
    this.thread.spend(8);
    this.open.add(value);
    value.repr(this);
    this.open.delete(value);
  }

  /** Writes the items with commas between them. */
  list<Item>(
    opening: string,
    items: Iterable<Item>,
    closing: string,
    write: (item: Item) => void,
    comma = ", ",
  ): void {
    let separator = "";
    this.add(opening);
    for (const item of items) {
      this.add(separator);
      write(item);
      separator = comma;
    }
    this.add(closing);
  }
}

export function str(value: Value, thread: Thread): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return value < 10_000 ? String(value) : manyDigits(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return spendOnInt(value, thread).toString();
  return value === null ? "None" : (value.str?.(thread) ?? repr(value, thread));
}

export function repr(value: Value, thread: Thread): string {
  const out = new TextBuilder(thread);
  out.value(value);
  return out.text;
}

/** The `repr`, cut to fit into a message. */
export function brief(value: Value, thread: Thread): string {
  const text = repr(value, thread);
  return text.length > LONGEST_IN_MESSAGE ? `${text.slice(0, LONGEST_IN_MESSAGE)}...` : text;
}

export function quoteString(text: string, special = /["\\\0-\x1F\x7F\p{Cs}]/gu): string {
  const escape = (character: string): string => {
    const code = character.charCodeAt(0);
    return ESCAPES.get(character) ?? `\\${code > 0xff ? "u" : "x"}${code.toString(16).padStart(2, "0")}`;
  };
  return `"${text.replace(special, escape)}"`;
}

/** The engine caches the digits of each number, and a long count would keep the collector busy with that cache. */
function manyDigits(value: number): string {
  const low = value % 1000;
  return String((value - low) / 1000) + String(1000 + low).slice(1);
}
