/** Binary operators. The commonest cases, on small ints and strings, are decided here without a further call. */
import type { Binary, BinaryOperator } from "../../syntax/nodes";
import type { Span } from "../../text/source";
import { bindPercent } from "../library/templates";
import { binary, unknownOf } from "../operations";
import type { Frame } from "../thread";
import { Dict } from "../values/tables";
import { truth, type Value } from "../values/value";
import { Operand } from "./operands";
import type { Code, Variables } from "./variables";

/** Beyond this many operands, a loop takes the place of nested closures, which would use up the stack. */
const MOST_NESTED = 16;

export function compileBinary({ operands, operators, start }: Binary, scope: Variables): Code {
  const [first = Operand.constant(null), ...others] = operands.map((operand) => Operand.of(operand, scope));
  const steps = others.map((right, index) => ({
    right,
    operator: operators[index] ?? "+",
    at: { start, end: operands[index + 1]?.end ?? start },
  }));
  scope.cost += steps.length;
  if (steps.length <= MOST_NESTED) {
    let nested: Code | undefined;
    for (const { operator, right, at } of steps)
      nested = compilePair(operator, nested ? new Operand(nested) : first, right, at);
    if (nested) return nested;
  }
  return (frame) => {
    let value = first.get(frame);
    for (const { operator, right, at } of steps) {
      if (operator !== "and" && operator !== "or")
        value = general(frame, at, operator, value, right.get(frame));
      else if (truth(value) === (operator === "and")) value = right.get(frame);
    }
    return value;
  };
}

function general(frame: Frame, at: Span, operator: BinaryOperator, x: Value, y: Value): Value {
  frame.at = at;
  return binary(operator, x, y, frame.thread);
}

export function quickSum(x: Value, y: Value): number | undefined {
  return typeof x === "number" && typeof y === "number" && Number.isSafeInteger(x + y) ? x + y : undefined;
}

function compilePair(operator: BinaryOperator, left: Operand, right: Operand, at: Span): Code {
  switch (operator) {
    case "and":
      return (frame) => {
        const x = left.get(frame);
        return truth(x) ? right.get(frame) : x;
      };
    case "or":
      return (frame) => {
        const x = left.get(frame);
        return truth(x) ? x : right.get(frame);
      };
    case "+":
      return compileSum(left, right, at);
    case "%":
      return compilePercent(left, right, at);
    case "==":
    case "!=":
      return compileEquality(operator, left, right, at);
    case "in":
    case "not in":
      return compileMembership(operator, left, right, at);
    case "<":
    case ">":
    case "<=":
    case ">=":
      return compileOrdering(operator, left, right, at);
    default:
      return (frame) => general(frame, at, operator, left.get(frame), right.get(frame));
  }
}

function compileSum(left: Operand, right: Operand, at: Span): Code {
  return (frame) => {
    const x = left.get(frame);
    const y = right.get(frame);
    if (typeof x !== "string" || typeof y !== "string")
      return quickSum(x, y) ?? general(frame, at, "+", x, y);
    frame.at = at;
    frame.thread.allocateText(x.length + y.length);
    return x + y;
  };
}

function compilePercent(left: Operand, right: Operand, at: Span): Code {
  const fill = typeof left.constant === "string" ? bindPercent(left.constant) : undefined;
  if (fill) {
    return (frame) => {
      const y = right.get(frame);
      frame.at = at;
      return unknownOf(y) ? binary("%", left.get(frame), y, frame.thread) : fill(y, frame.thread);
    };
  }
  return (frame) => {
    const x = left.get(frame);
    const y = right.get(frame);
    return typeof x === "number" && typeof y === "number" && x >= 0 && y > 0
      ? x % y
      : general(frame, at, "%", x, y);
  };
}

function compileEquality(operator: BinaryOperator, left: Operand, right: Operand, at: Span): Code {
  const whenSame = operator === "==";
  return (frame) => {
    const x = left.get(frame);
    const y = right.get(frame);
    const isPlain = typeof x === "string" ? x.length < 256 : typeof x !== "object";
    return isPlain && typeof y !== "object" ? (x === y) === whenSame : general(frame, at, operator, x, y);
  };
}

function compileMembership(operator: BinaryOperator, left: Operand, right: Operand, at: Span): Code {
  const whenFound = operator === "in";
  return (frame) => {
    const x = left.get(frame);
    const y = right.get(frame);
    frame.at = at;
    const isPlain = typeof x === "string" && y instanceof Dict;
    return isPlain ? y.contains(x, frame.thread) === whenFound : binary(operator, x, y, frame.thread);
  };
}

function compileOrdering(operator: BinaryOperator, left: Operand, right: Operand, at: Span): Code {
  const whenLess = operator.startsWith("<");
  const whenSame = operator.endsWith("=");
  return (frame) => {
    const x = left.get(frame);
    const y = right.get(frame);
    if (typeof x !== "number" || typeof y !== "number") return general(frame, at, operator, x, y);
    return x === y ? whenSame : x < y === whenLess;
  };
}
