/** What the operators do, apart from the cases that compiled code handles itself. */
import type { BinaryOperator, UnaryOperator } from "../syntax/nodes";
import { fail } from "./error";
import { interpolate } from "./library/templates";
import type { Thread } from "./thread";
import { compare, equal, isNumber } from "./values/compare";
import { checkedInt, floatOperation, intOperation, toFloat } from "./values/numbers";
import { joined, position } from "./values/positions";
import { Bytes, List, sliceText, Tuple } from "./values/sequences";
import { Dict, ValueSet, type SetOperator } from "./values/tables";
import { Float, isInt, isObject, truth, typeOf, type Int, type Value } from "./values/value";

export const NO_NAMES: readonly string[] = [];

export function binary(operator: BinaryOperator, x: Value, y: Value, thread: Thread): Value {
  switch (operator) {
    case "==":
    case "!=":
      return unknownOf(x, y) ?? equal(x, y, thread) === (operator === "==");
    case "<":
      return unknownOf(x, y) ?? compare(x, y, thread, operator) < 0;
    case "<=":
      return unknownOf(x, y) ?? compare(x, y, thread, operator) <= 0;
    case ">":
      return unknownOf(x, y) ?? compare(x, y, thread, operator) > 0;
    case ">=":
      return unknownOf(x, y) ?? compare(x, y, thread, operator) >= 0;
    case "in":
      return unknownOf(x, y) ?? contains(y, x, thread);
    case "not in":
      return unknownOf(x, y) ?? !truth(contains(y, x, thread));
    default: {
      let result = arithmetic(operator, x, y, thread);
      if (result === undefined && isObject(x)) result = x.binary?.(operator, y, true, thread);
      if (result === undefined && isObject(y)) result = y.binary?.(operator, x, false, thread);
      return result === undefined ? (unknownOf(x, y) ?? unsupported(operator, x, y)) : result;
    }
  }
}

/** Computes `x op= y`, which changes a list, a dict or a set in place. */
export function inPlace(operator: BinaryOperator, x: Value, y: Value, thread: Thread): Value {
  if (operator === "+" && x instanceof List && y instanceof List) {
    x.extend(y.items, thread);
    return x;
  }
  if (operator === "|" && x instanceof Dict && y instanceof Dict) return x.update(y, thread);
  if (isSetOperator(operator) && x instanceof ValueSet && y instanceof ValueSet)
    return x.combine(operator, y, thread);
  return binary(operator, x, y, thread);
}

export function unary(operator: Exclude<UnaryOperator, "not">, x: Value, thread: Thread): Value {
  if (isNumber(x) && operator === "+") return x;
  if (typeof x === "number" && operator === "-") return 0 - x;
  if (isInt(x)) return checkedInt(operator === "-" ? -BigInt(x) : ~BigInt(x), thread);
  if (x instanceof Float && operator === "-") return new Float(-x.value);
  const result = isObject(x) ? x.unary?.(operator, thread) : undefined;
  return result === undefined
    ? (unknownOf(x) ?? fail(`unsupported unary operation: ${operator}${typeOf(x)}`))
    : result;
}

export function index(object: Value, key: Value, thread: Thread): Value {
  const unknown = typeof key === "object" ? unknownOf(key) : undefined;
  if (unknown !== undefined) return unknown;
  if (typeof object === "string") {
    thread.readText(object);
    return object.charAt(position(key, object.length, "string"));
  }
  const result = isObject(object) ? object.index?.(key, thread) : undefined;
  return result === undefined
    ? (unknownOf(object) ?? fail(`a value of type ${typeOf(object)} cannot be indexed`))
    : result;
}

export function setIndex(object: Value, key: Value, value: Value, thread: Thread): void {
  if (!isObject(object) || !object.setIndex)
    fail(`a ${typeOf(object)} does not support assignment to an element`);
  object.setIndex(key, value, thread);
}

export function slice(object: Value, start: Value, stop: Value, step: Value, thread: Thread): Value {
  if (typeof object === "string") return sliceText(object, start, stop, step, thread);
  const result = isObject(object) ? object.slice?.(start, stop, step, thread) : undefined;
  return result === undefined
    ? (unknownOf(object) ?? fail(`a value of type ${typeOf(object)} cannot be sliced`))
    : result;
}

export function call(callee: Value, args: Value[], names: readonly string[], thread: Thread): Value {
  if (isObject(callee) && callee.call) return callee.call(thread, args, names);
  return unknownOf(callee) ?? fail(`a value of type ${typeOf(callee)} is not callable`);
}

export function unknownOf(x: Value, y: Value = null): Value | undefined {
  if (isObject(x) && x.isUnknown) return x;
  return isObject(y) && y.isUnknown ? y : undefined;
}

function contains(container: Value, item: Value, thread: Thread): Value {
  if (typeof container === "string") {
    if (typeof item !== "string")
      fail(`\`in\` on a string requires string as left operand, not ${typeOf(item)}`);
    thread.spend(container.length >> 2);
    return container.includes(item);
  }
  const result = isObject(container) ? container.contains?.(item, thread) : undefined;
  return result ?? unsupported("in", item, container);
}

function arithmetic(operator: BinaryOperator, x: Value, y: Value, thread: Thread): Value | undefined {
  if (isInt(x) && isInt(y)) return intOperation(operator, x, y, thread);
  thread.spend(4);
  if (isNumber(x) && isNumber(y)) return floatOperation(operator, toFloat(x), toFloat(y));
  if (operator === "+") return concatenate(x, y, thread);
  if (operator === "%" && typeof x === "string") return unknownOf(y) ? undefined : interpolate(x, y, thread);
  if (operator === "*" && isInt(y)) return repeat(x, y, thread);
  if (operator === "*" && isInt(x)) return repeat(y, x, thread);
  if (operator === "|" && x instanceof Dict && y instanceof Dict)
    return new Dict().update(x, thread).update(y, thread);
  if (isSetOperator(operator) && x instanceof ValueSet && y instanceof ValueSet)
    return x.copy(thread).combine(operator, y, thread);
  return undefined;
}

function concatenate(x: Value, y: Value, thread: Thread): Value | undefined {
  if (typeof x === "string" && typeof y === "string") {
    thread.allocateText(x.length + y.length);
    return x + y;
  }
  if ((x instanceof List && y instanceof List) || (x instanceof Tuple && y instanceof Tuple)) {
    thread.allocate(x.items.length + y.items.length);
    const items = joined(x.items, y.items);
    return x instanceof List ? new List(items) : new Tuple(items);
  }
  if (!(x instanceof Bytes && y instanceof Bytes)) return undefined;
  thread.allocateText(x.latin1.length + y.latin1.length);
  return new Bytes(x.latin1 + y.latin1);
}

function repeat(sequence: Value, times: Int, thread: Thread): Value | undefined {
  const count = Math.min(Math.max(0, Number(times)), Number.MAX_SAFE_INTEGER);
  if (sequence instanceof List || sequence instanceof Tuple) {
    const { items } = sequence;
    thread.allocate(items.length * count);
    const repeated = new Array<Value>(items.length * count);
    for (let at = 0; at < repeated.length; at++) repeated[at] = items[at % items.length] as Value;
    return sequence instanceof List ? new List(repeated) : new Tuple(repeated);
  }
  const text = sequence instanceof Bytes ? sequence.latin1 : sequence;
  if (typeof text !== "string") return undefined;
  thread.allocateText(text.length * count);
  const repeated = text === "" ? "" : text.repeat(count);
  return sequence instanceof Bytes ? new Bytes(repeated) : repeated;
}

function isSetOperator(operator: BinaryOperator): operator is SetOperator {
  return operator === "|" || operator === "&" || operator === "-" || operator === "^";
}

function unsupported(operator: string, x: Value, y: Value): never {
  fail(`unsupported binary operation: ${typeOf(x)} ${operator} ${typeOf(y)}`);
}
