/** The guessed types on both sides of an operator. */
import type { Assignment, Binary, BinaryOperator, Expression } from "../../syntax/nodes";
import type { DeclaredType } from "../../syntax/types/type-model";
import type { Span } from "../../text/source";
import type { Analysis } from "../analysis";
import { guessResult } from "./type-inference";

/** One operator of a run, with all that is to its left as its left side. */
export interface Operation extends Span {
  readonly leftType: DeclaredType;
  readonly rightType: DeclaredType;
  /** The operand just before the operator. */
  readonly left: Expression;
}

/** The uses of some operators in a run of them, or in an assignment such as `+=`. */
export function operationsWith(
  analysis: Analysis,
  node: Binary | Assignment,
  wanted: readonly BinaryOperator[],
): Operation[] {
  if (node.kind === "Assignment" && node.operator === "=") return [];
  const run = node.kind === "Binary" ? node : asRun(node);
  // Most runs have none of the operators, and then no type is worked out.
  for (const operator of run.operators)
    if (wanted.includes(operator)) return operationsIn(analysis, run, wanted);
  return [];
}

function operationsIn(
  { guessedTypes }: Analysis,
  { start, operands, operators }: Binary,
  wanted: readonly BinaryOperator[],
): Operation[] {
  const operations: Operation[] = [];
  let leftType: DeclaredType | undefined;
  operators.forEach((operator, index) => {
    const left = operands[index];
    const right = operands[index + 1];
    if (!left || !right) return;
    leftType ??= guessedTypes.of(left);
    const rightType = guessedTypes.of(right);
    if (wanted.includes(operator)) operations.push({ start, end: right.end, leftType, rightType, left });
    leftType = guessResult(leftType, operator, rightType);
  });
  return operations;
}

/** Reads `a += b` as `a + b`. */
function asRun({ start, end, target, operator, value }: Assignment): Binary {
  const operators = [operator.slice(0, -1) as BinaryOperator];
  return { kind: "Binary", start, end, comments: null, operands: [target, value], operators };
}
