import { fail } from "./error";
import type { Frame, Thread } from "./thread";
import { Mutable } from "./values/mutable";
import { Range } from "./values/sequences";
import { Table } from "./values/tables";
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

/** Runs `step` for each element, until it gives something. Meanwhile the collection cannot change. */
export function iterate<Result>(
  frame: Frame,
  value: Value,
  step: (frame: Frame, item: Value) => Result | undefined,
): Result | undefined {
  let result: Result | undefined;
  if (value instanceof Range) {
    const { start, step: stride, count } = value;
    for (let index = 0; index < count && result === undefined; index++)
      result = step(frame, start + index * stride);
    return result;
  }
  // A failure leaves the count raised. That does no harm: it ends the module, and frozen values are not counted.
  const locked = value instanceof Mutable && !value.isFrozen ? value : undefined;
  if (locked) locked.loops++;
  const items = value instanceof Table ? value.keys : elementsOf(value, frame.thread);
  for (let index = 0; index < items.length && result === undefined; index++)
    result = step(frame, items[index] as Value);
  if (locked) locked.loops--;
  return result;
}

/** For a built-in that calls back into Starlark while it goes over a collection. */
export function whileLocked<Result>(value: Value, work: () => Result): Result {
  const locked = value instanceof Mutable && !value.isFrozen ? value : undefined;
  if (locked) locked.loops++;
  const result = work();
  if (locked) locked.loops--;
  return result;
}
