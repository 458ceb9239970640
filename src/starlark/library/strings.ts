/** https://github.com/bazelbuild/starlark/blob/master/spec.md#built-in-methods */
import { fail } from "../error";
import { elementsOf } from "../iteration";
import type { Thread } from "../thread";
import { byName, methodsOf, type Builtin } from "../values/builtin";
import { bound } from "../values/positions";
import { Elems, List, Tuple } from "../values/sequences";
import { brief } from "../values/text";
import { typeOf, type Int, type Value } from "../values/value";
import { formatBraces } from "./templates";

type Bound = Int | null | undefined;

const method = methodsOf<string>();
const SPACE = /\p{White_Space}/u;
const WORDS = /\P{White_Space}+/gu;

/** A string is of a class if it has a character of the first pattern, and none of the second. */
const CLASSES = {
  isalnum: [/./su, /[^\p{L}\p{Nd}]/u],
  isalpha: [/./su, /\P{L}/u],
  isdigit: [/./su, /\P{Nd}/u],
  isspace: [/./su, /\P{White_Space}/u],
  islower: [/\p{Ll}/u, /[\p{Lu}\p{Lt}]/u],
  isupper: [/\p{Lu}/u, /[\p{Ll}\p{Lt}]/u],
} as const;

export const STRING_METHODS = byName([
  method("capitalize()", (thread, text) =>
    read(text, thread)
      .toLowerCase()
      .replace(/^./su, (first) => first.toUpperCase()),
  ),
  method("lower()", (thread, text) => read(text, thread).toLowerCase()),
  method("upper()", (thread, text) => read(text, thread).toUpperCase()),
  method("title()", (thread, text) => title(text, thread)),
  method("istitle()", (thread, text) => /\p{LC}/u.test(text) && title(text, thread) === text),
  ...Object.entries(CLASSES).map(([name, [needed, barred]]) =>
    method(`${name}()`, (thread, text) => needed.test(read(text, thread)) && !barred.test(text)),
  ),

  method("count(sub: string, start?: int|None, end?: int|None, /)", (thread, text, sub, start, end) => {
    const part = read(within(text, start, end), thread);
    if (sub === "") return part.length + 1;
    let count = 0;
    for (let at = part.indexOf(sub); at >= 0; at = part.indexOf(sub, at + sub.length)) count++;
    thread.spend(2 * count);
    return count;
  }),
  search("find", false, false),
  search("rfind", true, false),
  search("index", false, true),
  search("rindex", true, true),
  affixTest("startswith", (text, affix) => text.startsWith(affix)),
  affixTest("endswith", (text, affix) => text.endsWith(affix)),
  method("removeprefix(prefix: string, /)", (thread, text, prefix) =>
    text.startsWith(read(prefix, thread)) ? text.slice(prefix.length) : text,
  ),
  method("removesuffix(suffix: string, /)", (thread, text, suffix) =>
    text.endsWith(read(suffix, thread)) ? text.slice(0, text.length - suffix.length) : text,
  ),
  strip("strip", true, true),
  strip("lstrip", true, false),
  strip("rstrip", false, true),
  partition("partition", false),
  partition("rpartition", true),
  split("split", false),
  split("rsplit", true),

  method("splitlines(keepends?: bool)", (thread, text, keepsEnds) => {
    thread.allocate(0, 20 + 2 * text.length);
    const lines = text.match(/[^\r\n]*(?:\r\n|[\r\n])|[^\r\n]+/g) ?? [];
    thread.allocate(lines.length);
    return new List(keepsEnds ? lines : lines.map(withoutLineEnd));
  }),
  method("elems()", (thread, text) => {
    thread.allocate(text.length);
    return new Elems(text, text.split(""));
  }),
  method("format(*args, **kwargs)", (thread, text, args, named) => formatBraces(text, args, named, thread)),
  method("join(elements, /)", (thread, separator, iterable) => {
    const items = elementsOf(iterable, thread);
    let length = separator.length * (items.length - 1);
    for (const item of items) length += typeof item === "string" ? item.length : notText(item, "an element");
    thread.allocateText(length);
    thread.spend(8 + 4 * items.length + (length >> 4));
    if (items.length > 8) return (items as readonly string[]).join(separator);
    let text = (items[0] ?? "") as string;
    for (let at = 1; at < items.length; at++) text += separator + (items[at] as string);
    return text;
  }),
  method("replace(old: string, new: string, count?: int, /)", (thread, text, old, replacement, most = -1) => {
    read(text, thread);
    let result = "";
    let copied = 0;
    for (let at = text.indexOf(old), left = Number(most); at >= 0 && left !== 0; left--) {
      result += text.slice(copied, at) + replacement;
      copied = at + old.length;
      thread.spend(6);
      if (result.length > thread.limits.stringLength) break;
      if (old === "") at = at < text.length ? at + 1 : -1;
      else at = text.indexOf(old, copied);
    }
    thread.allocateText(result.length + text.length - copied);
    return result + text.slice(copied);
  }),
]);

/** Pays for one pass over the text. */
function read(text: string, thread: Thread): string {
  thread.spend(2 + (text.length >> 1));
  return text;
}

/** The engine's search from the end compares all of `sub` at every place, in the worst case. */
function lastIndexOf(text: string, sub: string, from: number, thread: Thread): number {
  if (sub.length > 16) thread.spend(Math.floor((from * sub.length) / 16));
  return text.lastIndexOf(sub, from);
}

function within(text: string, start: Bound, end: Bound): string {
  return text.slice(bound(start, 0, text.length), bound(end, text.length, text.length));
}

function withoutLineEnd(line: string): string {
  if (line.endsWith("\r\n")) return line.slice(0, -2);
  return line.endsWith("\n") || line.endsWith("\r") ? line.slice(0, -1) : line;
}

function notText(value: Value, what: string): never {
  fail(`got ${typeOf(value)} as ${what}, want string`);
}

function title(text: string, thread: Thread): string {
  thread.spend(20 + 8 * text.length);
  return text.replace(
    /(\p{L})(\p{L}*)/gu,
    (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
  );
}

function search(name: string, fromEnd: boolean, mustFind: boolean): Builtin {
  return method(
    `${name as "_"}(sub: string, start?: int|None, end?: int|None, /)`,
    (thread, text, sub, start, end) => {
      const part = within(text, start, end);
      const at = fromEnd ? lastIndexOf(part, sub, part.length, thread) : part.indexOf(sub);
      const distance = fromEnd ? part.length - at : at;
      thread.spend((at < 0 ? part.length : distance) >> 1);
      if (at < 0 && mustFind) fail(`substring ${brief(sub, thread)} not found`);
      return at < 0 ? -1 : at + bound(start, 0, text.length);
    },
  );
}

function affixTest(name: string, test: (text: string, affix: string) => boolean): Builtin {
  return method(
    `${name as "_"}(sub: string|tuple, start?: int|None, end?: int|None, /)`,
    (thread, text, sub, start, end) => {
      const part = start === undefined ? text : within(text, start, end);
      if (typeof sub === "string") return test(part, read(sub, thread));
      const affixes = sub.items.map((item) =>
        typeof item === "string" ? read(item, thread) : notText(item, "an element of the tuple"),
      );
      return affixes.some((affix) => test(part, affix));
    },
  );
}

function strip(name: string, left: boolean, right: boolean): Builtin {
  return method(`${name as "_"}(chars?: string|None, /)`, (thread, text, cutset) => {
    /** The length of the character at a place if it is to be cut, and otherwise 0. */
    const cutAt = (at: number): number => {
      const character = String.fromCodePoint(text.codePointAt(at) ?? 0);
      thread.spend(4 + ((cutset?.length ?? 0) >> 3));
      const isCut = typeof cutset === "string" ? cutset.includes(character) : SPACE.test(character);
      return isCut ? character.length : 0;
    };
    let start = 0;
    let end = text.length;
    for (let cut = Number(left); cut > 0 && start < end; start += cut) cut = cutAt(start);
    for (let cut = Number(right); cut > 0 && start < end; end -= cut)
      cut = cutAt((text.codePointAt(end - 2) ?? 0) > 0xffff ? end - 2 : end - 1);
    return text.slice(start, end);
  });
}

function partition(name: string, fromEnd: boolean): Builtin {
  return method(`${name as "_"}(sep: string, /)`, (thread, text, separator) => {
    if (separator === "") fail("empty separator");
    const at = fromEnd
      ? lastIndexOf(read(text, thread), separator, text.length, thread)
      : read(text, thread).indexOf(separator);
    if (at < 0) return new Tuple(fromEnd ? ["", "", text] : [text, "", ""]);
    return new Tuple([text.slice(0, at), separator, text.slice(at + separator.length)]);
  });
}

function split(name: string, fromEnd: boolean): Builtin {
  return method(`${name as "_"}(sep?: string|None, maxsplit?: int|None)`, (thread, text, separator, most) => {
    if (separator === "") fail("empty separator");
    const limit = (most ?? -1) < 0 ? Infinity : Number(most);
    read(text, thread);
    if (typeof separator !== "string") return new List(splitAtSpaces(text, limit, fromEnd, thread));
    const parts: string[] = [];
    let start = 0;
    let end = text.length;
    while (parts.length < limit && end - start >= separator.length) {
      const at = fromEnd
        ? lastIndexOf(text, separator, end - separator.length, thread)
        : text.indexOf(separator, start);
      if (at < 0) break;
      parts.push(fromEnd ? text.slice(at + separator.length, end) : text.slice(start, at));
      thread.allocate(parts.length, 4);
      if (fromEnd) end = at;
      else start = at + separator.length;
    }
    parts.push(text.slice(start, end));
    return new List(fromEnd ? parts.reverse() : parts);
  });
}

function splitAtSpaces(text: string, limit: number, fromEnd: boolean, thread: Thread): string[] {
  const words: string[] = [];
  const starts: number[] = [];
  thread.spend(30);
  for (const { 0: word, index } of text.matchAll(WORDS)) {
    starts.push(index);
    words.push(word);
    thread.allocate(words.length, 12);
  }
  if (words.length <= limit) return words;
  if (!fromEnd) return [...words.slice(0, limit), text.slice(starts[limit])];
  const last = words.length - limit - 1;
  return [text.slice(0, (starts[last] ?? 0) + (words[last]?.length ?? 0)), ...words.slice(last + 1)];
}
