/** Turns the grammar's flat list of operands and operators into a tree. */
import type { BinaryOperator, Expression } from "./nodes";

const NOT = 3;

const PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  or: 1,
  and: 2,
  "==": 4,
  "!=": 4,
  "<": 4,
  ">": 4,
  "<=": 4,
  ">=": 4,
  in: 4,
  "not in": 4,
  "|": 5,
  "^": 6,
  "&": 7,
  "<<": 8,
  ">>": 8,
  "+": 9,
  "-": 9,
  "*": 10,
  "/": 10,
  "//": 10,
  "%": 10,
};

export type Operation = readonly [BinaryOperator, Expression];

export function applyPrecedence(first: Expression, rest: readonly Operation[]): Expression {
  let next = 0;

  /** Extends `left` with the operations that bind at least as tightly as `weakest`. */
  function extend(left: Expression, weakest: number): Expression {
    if (left.kind === "Unary" && left.operator === "not" && weakest <= NOT) {
      // The grammar gave `not` only the operand next to it; it reaches over comparisons too.
      const operand = extend(left.operand, NOT);
      left = { kind: "Unary", start: left.start, end: operand.end, comments: null, operator: "not", operand };
    }
    let operation = rest[next];
    while (operation && PRECEDENCE[operation[0]] >= weakest) {
      const level = PRECEDENCE[operation[0]];
      const operands = [left];
      const operators: BinaryOperator[] = [];
      let last = left;
      for (; operation && PRECEDENCE[operation[0]] === level; operation = rest[next]) {
        next++;
        last = extend(operation[1], level + 1);
        operators.push(operation[0]);
        operands.push(last);
      }
      left = { kind: "Binary", start: left.start, end: last.end, comments: null, operands, operators };
    }
    return left;
  }

  return extend(first, 0);
}

export const COMPARISONS: ReadonlySet<string> = new Set(["==", "!=", "<", ">", "<=", ">=", "in", "not in"]);
