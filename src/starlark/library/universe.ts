/** https://github.com/bazelbuild/starlark/blob/master/spec.md#built-in-constants-and-functions */
import { attributeNames, findAttribute, getAttribute } from "../attributes";
import { fail } from "../error";
import { copyOfElements, elementsOf, whileLocked } from "../iteration";
import { call, NO_NAMES, unary } from "../operations";
import type { Thread } from "../thread";
import { builtin, byName, type Builtin } from "../values/builtin";
import { compare } from "../values/compare";
import { intOperation, parseInteger, toFloat, truncate } from "../values/numbers";
import { byteOf, Bytes, List, Range, Tuple } from "../values/sequences";
import { Struct } from "../values/struct";
import { Dict, ValueSet } from "../values/tables";
import { brief, repr, str } from "../values/text";
import { Float, isInt, isObject, truth, typeOf, type Value } from "../values/value";
import { addPairs, setOf } from "./collections";
import { JSON_MODULE } from "./json";

const FLOAT = /^[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|(inf|infinity)|(nan))$/i;

const FUNCTIONS = byName([
  builtin("abs(x: int|float, /)", (thread, x) => {
    if (x instanceof Float) return new Float(Math.abs(x.value));
    return x < 0 ? unary("-", x, thread) : x;
  }),
  builtin("all(elements, /)", (thread, items) => copyOfElements(items, thread).every(truth)),
  builtin("any(elements, /)", (thread, items) => copyOfElements(items, thread).some(truth)),
  builtin("bool(x?, /)", (_, x = false) => truth(x)),
  builtin("bytes(x, /)", (thread, x) => {
    if (x instanceof Bytes) return x;
    if (typeof x !== "string") return new Bytes(copyOfElements(x, thread).map(byteOf).join(""));
    thread.allocateText(Buffer.byteLength(x));
    thread.spend(20 + (x.length >> 1));
    return new Bytes(Buffer.from(x).toString("latin1"));
  }),
  builtin("dict(pairs?, /, **kwargs)", (thread, pairs, named) =>
    pairs === undefined ? named : addPairs(new Dict(), pairs, thread).update(named, thread),
  ),
  builtin("dir(x, /)", (thread, x) => {
    const names = attributeNames(x);
    thread.spend(20 * names.length);
    return new List(names);
  }),
  builtin("enumerate(list, start?: int)", (thread, iterable, start = 0) => {
    const items = elementsOf(iterable, thread);
    thread.spend(6 * items.length);
    return new List(
      items.map(
        (item, index) =>
          new Tuple([start === 0 ? index : (intOperation("+", start, index, thread) ?? null), item]),
      ),
    );
  }),
  builtin(
    "fail(*args, msg?, attr?: string|None, sep?: string)",
    (thread, args, message, attribute, separator = " ") => {
      const text = join(
        message === undefined || message === null ? args : [message, ...args],
        separator,
        thread,
      );
      return fail(typeof attribute === "string" ? `attribute ${attribute}: ${text}` : text);
    },
  ),
  builtin("float(x?: string|bool|int|float, /)", (thread, x = 0) => {
    if (typeof x !== "string") return new Float(typeof x === "boolean" ? Number(x) : toFloat(x));
    thread.spend(10 + x.length);
    const [, infinity, nan] = FLOAT.exec(x) ?? fail(`${brief(x, thread)} is not a float`);
    if (nan) return new Float(NaN);
    if (infinity) return new Float(x.startsWith("-") ? -Infinity : Infinity);
    return new Float(
      Number.isFinite(Number(x)) ? Number(x) : fail(`${brief(x, thread)} is too large for a float`),
    );
  }),
  builtin("getattr(x, name: string, default?, /)", (thread, x, name, fallback) => {
    const found = fallback === undefined ? getAttribute(x, name, thread) : findAttribute(x, name, thread);
    return found === undefined ? (fallback ?? null) : found;
  }),
  builtin("hasattr(x, name: string, /)", (thread, x, name) => findAttribute(x, name, thread) !== undefined),
  builtin("hash(value: string|bytes, /)", (thread, value) => {
    const text = typeof value === "string" ? value : value.latin1;
    thread.spend(text.length);
    // A string gets Java's hash code, and bytes get FNV-1a.
    let hash = typeof value === "string" ? 0 : 0x811c9dc5;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      hash =
        typeof value === "string"
          ? (Math.imul(hash, 31) + code) | 0
          : Math.imul(hash ^ code, 0x01000193) >>> 0;
    }
    return hash;
  }),
  builtin("int(x: string|bool|int|float, /, base?: int)", (thread, x, base) => {
    if (typeof x !== "string") {
      if (base !== undefined) fail("cannot convert a non-string with explicit base");
      if (isInt(x)) return x;
      return x instanceof Float ? truncate(x.value) : Number(x);
    }
    if (base !== undefined && base !== 0 && (base < 2 || base > 36))
      fail(`got base ${base}, want 0 or 2 to 36`);
    thread.spend(20);
    return (
      parseInteger(x, Number(base ?? 10), thread) ??
      fail(`${brief(x, thread)} is not an int in base ${base ?? 10}`)
    );
  }),
  builtin("len(x, /)", (_, x) =>
    typeof x === "string"
      ? x.length
      : ((isObject(x) ? x.length?.() : undefined) ?? fail(`${typeOf(x)} has no length`)),
  ),
  builtin("list(x?, /)", (thread, x) => new List(x === undefined ? [] : copyOfElements(x, thread))),
  extreme("max", 1),
  extreme("min", -1),
  builtin("print(*args, sep?: string)", (thread, args, separator = " ") => {
    const text = join(args, separator, thread);
    thread.spend(1000 + 4 * text.length);
    thread.print(text);
    return null;
  }),
  builtin("range(start_or_stop: int, stop?: int, step?: int, /)", (_, first, stop, step = 1) => {
    if (step === 0) fail("step cannot be 0");
    return stop === undefined
      ? new Range(0, Number(first), 1)
      : new Range(Number(first), Number(stop), Number(step));
  }),
  builtin("repr(x, /)", (thread, x) => repr(x, thread)),
  builtin("reversed(sequence, /)", (thread, items) => new List(copyOfElements(items, thread).reverse())),
  builtin("set(elements?, /)", (thread, items) =>
    items === undefined ? new ValueSet() : setOf(items, thread),
  ),
  builtin("sorted(iterable, /, key?, *, reverse?: bool)", (thread, iterable, key, reverse) => {
    const items = copyOfElements(iterable, thread);
    const sign = reverse ? -1 : 1;
    thread.spend(10 + Math.ceil(3 * items.length * Math.log2(items.length + 1)));
    if (key === undefined || key === null)
      return new List(items.sort((x, y) => -sign * compare(y, x, thread)));
    const keys = keysOf(iterable, items, key, thread);
    const order = items
      .map((_, index) => index)
      .sort((x, y) => -sign * compare(keys[y] as Value, keys[x] as Value, thread));
    return new List(order.map((index) => items[index] as Value));
  }),
  builtin("str(x, /)", (thread, x) => str(x, thread)),
  builtin("struct(**kwargs)", (_, { entries }) => new Struct(new Map(entries as [string, Value][]))),
  builtin("tuple(x?, /)", (thread, x) => new Tuple(x === undefined ? [] : copyOfElements(x, thread))),
  builtin("type(x, /)", (_, x) => typeOf(x)),
  builtin("zip(*args)", (thread, args) => {
    const columns = args.map((arg) => (arg instanceof Range ? arg : elementsOf(arg, thread)));
    const length = columns.reduce(
      (least, each) => Math.min(least, each instanceof Range ? each.count : each.length),
      args.length === 0 ? 0 : Infinity,
    );
    thread.allocate(length, length * (6 + 2 * args.length));
    const row = (index: number): Value[] =>
      columns.map((each) => (each instanceof Range ? each.index(index) : (each[index] as Value)));
    return new List(Array.from({ length }, (_, index) => new Tuple(row(index))));
  }),
]);

export const UNIVERSE: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["None", null],
  ["True", true],
  ["False", false],
  ["json", JSON_MODULE],
  ...FUNCTIONS,
]);

function join(args: readonly Value[], separator: string, thread: Thread): string {
  const texts = args.map((arg) => str(arg, thread));
  thread.allocateText(texts.reduce((length, text) => length + text.length + separator.length, 0));
  return texts.join(separator);
}

function keysOf(collection: Value, items: readonly Value[], key: Value, thread: Thread): Value[] {
  return whileLocked(collection, () => items.map((item) => call(key, [item], NO_NAMES, thread)));
}

function extreme(name: string, sign: 1 | -1): Builtin {
  return builtin(`${name as "_"}(*args, key?)`, (thread, args, key) => {
    const collection = args.length === 1 ? (args[0] as Value) : new Tuple(args);
    const items = elementsOf(collection, thread);
    if (items.length === 0) fail("expected at least one item, but the sequence is empty");
    const keys = key === undefined || key === null ? items : keysOf(collection, items, key, thread);
    thread.spend(2 * items.length);
    let best = 0;
    for (let index = 1; index < keys.length; index++)
      if (sign * compare(keys[best] as Value, keys[index] as Value, thread) < 0) best = index;
    return items[best] as Value;
  });
}
