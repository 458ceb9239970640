import { fail } from "../error";
import type { Thread } from "../thread";
import { Float, isInt, isObject, typeOf, type Int, type Value } from "./value";

export function equal(x: Value, y: Value, thread: Thread): boolean {
  if (typeof x === "string") {
    if (x.length > 255) thread.spend(x.length >> 7);
    return x === y;
  }
  if (x === y) return true;
  if (x instanceof Float || y instanceof Float)
    return isNumber(x) && isNumber(y) && compareNumbers(x, y) === 0;
  return isObject(x) && isObject(y) && x.equals?.(y, thread) === true;
}

/** Gives a negative number, zero or a positive one. `operator` is only for the error message. */
export function compare(x: Value, y: Value, thread: Thread, operator = "<"): number {
  if (typeof x === "string" && typeof y === "string") {
    if (x.length > 255) thread.spend(x.length >> 6);
    if (x < y) return -1;
    return x === y ? 0 : 1;
  }
  if (isNumber(x) && isNumber(y)) return compareNumbers(x, y);
  if (typeof x === "boolean" && typeof y === "boolean") return Number(x) - Number(y);
  const order = isObject(x) && isObject(y) ? x.compare?.(y, thread) : undefined;
  return order ?? fail(`unsupported comparison: ${typeOf(x)} ${operator} ${typeOf(y)}`);
}

export function equalItems(xs: readonly Value[], ys: readonly Value[], thread: Thread): boolean {
  if (xs.length !== ys.length) return false;
  thread.spend(2 + xs.length);
  return xs.every((x, index) => equal(x, ys[index] as Value, thread));
}

export function compareItems(xs: readonly Value[], ys: readonly Value[], thread: Thread): number {
  for (let index = 0; index < xs.length && index < ys.length; index++) {
    thread.spend(2);
    const x = xs[index] as Value;
    const y = ys[index] as Value;
    if (!equal(x, y, thread)) return compare(x, y, thread);
  }
  return xs.length - ys.length;
}

export function indexOfItem(
  items: readonly Value[],
  wanted: Value,
  thread: Thread,
  from = 0,
  to = items.length,
): number {
  let index = from;
  while (index < to && !equal(wanted, items[index] as Value, thread)) index++;
  thread.spend(index - from);
  return index < to ? index : -1;
}

export function isNumber(value: Value): value is Int | Float {
  return isInt(value) || value instanceof Float;
}

/** The comparison is exact, also between an int and a float. NaN equals itself, and is above all else. */
function compareNumbers(left: Int | Float, right: Int | Float): number {
  const x = typeof left === "object" ? left.value : left;
  const y = typeof right === "object" ? right.value : right;
  if (x < y) return -1;
  if (x > y) return 1;
  return Number(Number.isNaN(x)) - Number(Number.isNaN(y));
}
