/** https://github.com/bazelbuild/starlark/blob/master/spec.md#built-in-methods */
import { fail } from "../error";
import { elementsOf } from "../iteration";
import type { Thread } from "../thread";
import { byName, methodsOf } from "../values/builtin";
import { indexOfItem } from "../values/compare";
import { bound, position } from "../values/positions";
import { Elems, List, Tuple, type Bytes } from "../values/sequences";
import { Dict, ValueSet, type SetOperator } from "../values/tables";
import { brief } from "../values/text";
import { isObject, typeOf, type Value } from "../values/value";

const list = methodsOf<List>();
const dict = methodsOf<Dict>();
const set = methodsOf<ValueSet>();

export const LIST_METHODS = byName([
  list("append(item, /)", (thread, self, item) => {
    self.checkMutable();
    thread.allocate(self.items.push(item), 1);
    return null;
  }),
  list("clear()", (_, self) => {
    self.checkMutable();
    self.items.length = 0;
    return null;
  }),
  list("extend(items, /)", (thread, self, items) => {
    self.extend(elementsOf(items, thread), thread);
    return null;
  }),
  list("index(x, start?: int|None, end?: int|None, /)", (thread, { items }, item, start, end) => {
    const at = indexOfItem(
      items,
      item,
      thread,
      bound(start, 0, items.length),
      bound(end, items.length, items.length),
    );
    return at < 0 ? notFound(item, "list", thread) : at;
  }),
  list("insert(index: int, item, /)", (thread, self, index, item) => {
    self.checkMutable();
    thread.allocate(self.items.length + 1, 4 + (self.items.length >> 4));
    self.items.splice(bound(index, 0, self.items.length), 0, item);
    return null;
  }),
  list("pop(i?: int|None, /)", (thread, self, index) =>
    removeAt(self, position(index ?? -1, self.items.length, "list"), thread),
  ),
  list("remove(x, /)", (thread, self, item) => {
    const at = indexOfItem(self.items, item, thread);
    removeAt(self, at < 0 ? notFound(item, "list", thread) : at, thread);
    return null;
  }),
]);

export const DICT_METHODS = byName([
  dict("clear()", (_, self) => {
    self.clear();
    return null;
  }),
  dict("get(key, /, default?)", (thread, self, key, fallback = null) => {
    const value = self.get(key, thread);
    return value === undefined ? fallback : value;
  }),
  dict("items()", (thread, { keys, values }) => {
    thread.spend(4 + 6 * keys.length);
    return new List(keys.map((key, at) => new Tuple([key, values[at] as Value])));
  }),
  dict("keys()", (thread, self) => new List(self.elements(thread))),
  dict("values()", (thread, { values }) => {
    thread.spend(values.length);
    return new List(values.slice());
  }),
  dict("pop(key, /, default?)", (thread, self, key, fallback) => {
    const value = self.delete(key, thread);
    if (value !== undefined) return value;
    return fallback === undefined ? self.missing(key, thread) : fallback;
  }),
  dict("popitem()", (thread, self) => new Tuple(self.takeFirst(thread))),
  dict("setdefault(key, /, default?)", (thread, self, key, fallback = null) => {
    self.checkMutable();
    const value = self.get(key, thread);
    if (value === undefined) self.set(key, fallback, thread);
    return value === undefined ? fallback : value;
  }),
  dict("update(pairs?, /, **kwargs)", (thread, self, pairs, named) => {
    addPairs(self, pairs, thread).update(named, thread);
    return null;
  }),
]);

const SET_OPERATIONS: readonly (readonly [name: string, update: string, SetOperator])[] = [
  ["union", "update", "|"],
  ["intersection", "intersection_update", "&"],
  ["difference", "difference_update", "-"],
];

export const SET_METHODS = byName([
  set("add(element, /)", (thread, self, item) => {
    self.set(item, null, thread);
    return null;
  }),
  set("clear()", (_, self) => {
    self.clear();
    return null;
  }),
  set("discard(element, /)", (thread, self, item) => self.delete(item, thread) ?? null),
  set("remove(element, /)", (thread, self, item) =>
    self.delete(item, thread) === undefined ? notFound(item, "set", thread) : null,
  ),
  set("pop()", (thread, self) => self.takeFirst(thread)[0]),
  set(
    "isdisjoint(other, /)",
    (thread, self, other) => !combine(self.copy(thread), "&", [other], thread).truth(),
  ),
  set(
    "issubset(other, /)",
    (thread, self, other) => !combine(self.copy(thread), "-", [other], thread).truth(),
  ),
  set(
    "issuperset(other, /)",
    (thread, self, other) => !combine(setOf(other, thread), "-", [self], thread).truth(),
  ),
  set("symmetric_difference(other, /)", (thread, self, other) =>
    combine(self.copy(thread), "^", [other], thread),
  ),
  set("symmetric_difference_update(other, /)", (thread, self, other) => {
    combine(self, "^", [other], thread);
    return null;
  }),
  ...SET_OPERATIONS.flatMap(([name, update, operator]) => [
    set(`${name as "_"}(*others)`, (thread, self, others) =>
      combine(self.copy(thread), operator, others, thread),
    ),
    set(`${update as "_"}(*others)`, (thread, self, others) => {
      combine(self, operator, others, thread);
      return null;
    }),
  ]),
]);

export const BYTES_METHODS = byName([
  methodsOf<Bytes>()("elems()", (thread, self) => {
    thread.allocate(self.latin1.length);
    return new Elems(self, [...Buffer.from(self.latin1, "latin1")]);
  }),
]);

export function addPairs(target: Dict, pairs: Value | undefined, thread: Thread): Dict {
  if (pairs instanceof Dict) return target.update(pairs, thread);
  for (const pair of pairs === undefined ? [] : elementsOf(pairs, thread)) {
    const parts = isObject(pair) ? pair.elements?.(thread) : undefined;
    const [key, value] = parts ?? [];
    if (key === undefined || value === undefined || parts?.length !== 2)
      fail(
        `cannot convert ${parts ? `a ${typeOf(pair)} of length ${parts.length}` : typeOf(pair)} to an entry, want a pair`,
      );
    target.set(key, value, thread);
  }
  return target;
}

export function setOf(iterable: Value, thread: Thread): ValueSet {
  return ValueSet.of(elementsOf(iterable, thread), thread);
}

function combine(
  target: ValueSet,
  operator: SetOperator,
  others: readonly Value[],
  thread: Thread,
): ValueSet {
  target.checkMutable();
  const sets = others.map((other) => (other instanceof ValueSet ? other : setOf(other, thread)));
  return sets.reduce((result, other) => result.combine(operator, other, thread), target);
}

function removeAt(self: List, index: number, thread: Thread): Value {
  const { items } = self;
  self.checkMutable();
  thread.spend((items.length - index) >> 4);
  return (index === items.length - 1 ? items.pop() : items.splice(index, 1)[0]) as Value;
}

function notFound(item: Value, type: string, thread: Thread): never {
  fail(`${brief(item, thread)} not found in the ${type}`);
}
