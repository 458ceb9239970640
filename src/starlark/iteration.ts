import { fail } from "./error";
import type { Thread } from "./thread";
import { Mutable } from "./values/mutable";
import { isObject, typeOf, type Value } from "./values/value";

/** The array may be the collection's own, so it must not be changed or kept. */
export function elementsOf(value: Value, thread: Thread): readonly Value[] {
  if (isObject(value) && value.elements) return value.elements(thread);
  const hint = typeof value === "string" ? "`.elems()` gives its characters" : undefined;
  return fail(`got value of type ${typeOf(value)}, which is not iterable`, hint);
}

export function copyOfElements(value: Value, thread: Thread): Value[] {
  const items = elementsOf(value, thread);
  thread.allocate(items.length);
  return items.slice();
}

/** Keeps a collection from changing while a built-in goes over it and calls back into Starlark. */
export function whileLocked<Result>(value: Value, work: () => Result): Result {
  const locked = value instanceof Mutable && !value.isFrozen ? value : undefined;
  if (locked) locked.loops++;
  const result = work();
  if (locked) locked.loops--;
  return result;
}
