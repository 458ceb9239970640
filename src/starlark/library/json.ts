/** https://bazel.build/rules/lib/core/json */
import { fail, Fault } from "../error";
import type { Thread } from "../thread";
import { builtin, byName } from "../values/builtin";
import { parseInteger } from "../values/numbers";
import { List } from "../values/sequences";
import { Namespace, Struct } from "../values/struct";
import { Dict } from "../values/tables";
import { str, TextBuilder } from "../values/text";
import { Float, isObject, typeOf, type Value } from "../values/value";

/** A string is only opened here, since a pattern for all of one would overflow on a long one. */
const TOKEN = /[ \t\r\n]*(?:(["[\]{},:]|true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)|$)/y;
const WORDS = new Map<string, Value>(Object.entries({ true: true, false: false, null: null }));

export const JSON_MODULE = new Namespace(
  "json",
  byName([
    builtin("encode(x, /)", (thread, x) => encodeJson(x, thread)),
    builtin("decode(x: string, /, default?)", (thread, text, fallback) => {
      try {
        return decode(text, thread);
      } catch (error) {
        if (fallback === undefined || !(error instanceof Malformed)) throw error;
        return fallback;
      }
    }),
    builtin("indent(s: string, /, *, prefix?: string, indent?: string)", (thread, text, prefix, step) => {
      decode(text, thread);
      return indentJson(text, thread, prefix, step);
    }),
    builtin("encode_indent(x, /, *, prefix?: string, indent?: string)", (thread, x, prefix, step) =>
      indentJson(encodeJson(x, thread), thread, prefix, step),
    ),
  ]),
);

/** `otherwise` can give a stand-in for what JSON cannot hold. Then keys keep their order, too. */
export function encodeJson(root: Value, thread: Thread, otherwise?: (value: Value) => string): string {
  const out = new TextBuilder(thread);
  const members = (entries: readonly (readonly [Value, Value])[]): void => {
    const named = entries.map(([key, value]) => {
      if (typeof key === "string") return { name: key, value };
      return { name: otherwise?.(key) ?? fail(`got ${typeOf(key)} as a key of a dict, want string`), value };
    });
    thread.spend(20 * named.length);
    if (!otherwise) named.sort((a, b) => (a.name < b.name ? -1 : 1));
    out.list("{", named, "}", writeMember, ",");
  };
  const writeMember = ({ name, value }: { name: string; value: Value }): void => {
    out.add(`${JSON.stringify(name)}:`);
    write(value);
  };
  const write = (value: Value): void => {
    thread.spend(8);
    if (!isObject(value)) out.add(typeof value === "bigint" ? str(value, thread) : JSON.stringify(value));
    else if (value instanceof Float && Number.isFinite(value.value)) value.repr(out);
    else if (value instanceof Dict) members(value.entries);
    else if (value instanceof Struct) members([...value.fields]);
    else if (value.elements) out.list("[", value.elements(thread), "]", write, ",");
    else
      write(
        otherwise?.(value) ??
          fail(`cannot encode ${value instanceof Float ? str(value, thread) : `a ${value.type}`} as JSON`),
      );
  };
  write(root);
  return out.text;
}

/** Indents JSON text, which must be valid. */
export function indentJson(text: string, thread: Thread, prefix = "", step = "\t"): string {
  const out = new TextBuilder(thread);
  const reader = new Reader(text, thread);
  let depth = 0;
  let previous = "";
  for (let token = reader.next(); token !== ""; previous = token, token = reader.next()) {
    const opened = previous === "[" || previous === "{";
    const closes = token === "]" || token === "}";
    depth += Number(opened) - Number(closes);
    if (opened !== closes || previous === ",") {
      thread.allocateText(step.length * depth);
      out.add(`\n${prefix}${step.repeat(depth)}`);
    }
    out.add(token === ":" ? ": " : token);
  }
  return out.text;
}

class Malformed extends Fault {}

class Reader {
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly thread: Thread,
  ) {}

  /** Gives the next token, or the empty string at the end. */
  next(): string {
    const { text } = this;
    TOKEN.lastIndex = this.offset;
    const [, token = ""] = TOKEN.exec(text) ?? this.reject("a JSON token");
    let end = TOKEN.lastIndex;
    const start = end - token.length;
    if (token === '"') {
      while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
      if (end++ >= text.length) this.reject("the end of the string");
    }
    this.thread.spend(20 + end - this.offset);
    this.offset = end;
    return text.slice(start, end);
  }

  value(token: string): Value {
    if (token === "[") {
      const items: Value[] = [];
      this.sequence("]", (first) => this.thread.allocate(items.push(this.value(first)), 1));
      return new List(items);
    }
    if (token === "{") {
      const dict = new Dict();
      this.sequence("}", (first) => {
        const key = first.startsWith('"') ? this.value(first) : this.reject("a string as the key");
        if (this.next() !== ":") this.reject("`:`");
        dict.set(key, this.value(this.next()), this.thread);
      });
      return dict;
    }
    if (token.startsWith('"')) return this.string(token);
    if (/^-?\d+$/.test(token)) return parseInteger(token, 10, this.thread) ?? null;
    if (/^[-\d]/.test(token)) return new Float(Number(token));
    return WORDS.has(token) ? (WORDS.get(token) ?? null) : this.reject("a value");
  }

  reject(wanted: string): never {
    throw new Malformed(`invalid JSON at offset ${this.offset}: want ${wanted}`);
  }

  private sequence(closing: string, item: (first: string) => void): void {
    let token = this.next();
    if (token === closing) return;
    item(token);
    for (token = this.next(); token === ","; token = this.next()) item(this.next());
    if (token !== closing) this.reject(`\`,\` or \`${closing}\``);
  }

  private string(token: string): string {
    try {
      return JSON.parse(token) as string;
    } catch {
      return this.reject("a string with valid escapes and no control characters");
    }
  }
}

function decode(text: string, thread: Thread): Value {
  const reader = new Reader(text, thread);
  const value = reader.value(reader.next());
  return reader.next() === "" ? value : reader.reject("the end of the text");
}
