/** Binary operators. The commonest cases, on small ints and strings, are decided here without a further call. */
import type { Binary, BinaryOperator } from "../../syntax/nodes";
import type { Span } from "../../text/source";
import { binary } from "../operations";
import type { Frame } from "../thread";
import { truth, type Value } from "../values/value";
import { compileExpression } from "./expressions";
import type { Code, Variables } from "./variables";

/** Beyond this many operands, a loop takes the place of nested closures, which would use up the stack. */
const MOST_NESTED = 16;

export function compileBinary({ operands, operators, start }: Binary, scope: Variables): Code {
  const [first = () => null, ...others] = operands.map((operand) => compileExpression(operand, scope));
  const steps = others.map((right, index) => ({
    right,
    operator: operators[index] ?? "+",
    at: { start, end: operands[index + 1]?.end ?? start },
  }));
  scope.cost += steps.length;
  if (steps.length <= MOST_NESTED)
    return steps.reduce((left, { operator, right, at }) => compilePair(operator, left, right, at), first);
  return (frame) => {
    let value = first(frame);
    for (const { operator, right, at } of steps) {
      if (operator !== "and" && operator !== "or") value = general(frame, at, operator, value, right(frame));
      else if (truth(value) === (operator === "and")) value = right(frame);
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

function compilePair(operator: BinaryOperator, left: Code, right: Code, at: Span): Code {
  switch (operator) {
    case "and":
      return (frame) => {
        const x = left(frame);
        return truth(x) ? right(frame) : x;
      };
    case "or":
      return (frame) => {
        const x = left(frame);
        return truth(x) ? x : right(frame);
      };
    case "+":
      return (frame) => {
        const x = left(frame);
        const y = right(frame);
        if (typeof x !== "string" || typeof y !== "string")
          return quickSum(x, y) ?? general(frame, at, "+", x, y);
        frame.at = at;
        frame.thread.allocateText(x.length + y.length);
        return x + y;
      };
    case "%":
      return (frame) => {
        const x = left(frame);
        const y = right(frame);
        return typeof x === "number" && typeof y === "number" && x >= 0 && y > 0
          ? x % y
          : general(frame, at, "%", x, y);
      };
    case "==":
    case "!=": {
      const whenSame = operator === "==";
      return (frame) => {
        const x = left(frame);
        const y = right(frame);
        const isPlain = typeof x === "string" ? x.length < 256 : typeof x !== "object";
        return isPlain && typeof y !== "object" ? (x === y) === whenSame : general(frame, at, operator, x, y);
      };
    }
    default:
      return (frame) => general(frame, at, operator, left(frame), right(frame));
  }
}
