/** Takes the value of an attribute apart, without evaluating it. */
import { calledName } from "../../syntax/calls";
import type { Entry, Expression, StringLiteral } from "../../syntax/nodes";

/** Matches `deps`, `runtime_deps`, `exports` and their like. */
export const DEPENDENCY_ATTRIBUTE = /(^|_)deps$|^exports$/;

/** The branches of a `select`, or undefined for anything else. */
function choicesOf(value: Expression): readonly Entry[] | undefined {
  const first = value.kind === "Call" && calledName(value) === "select" ? value.args[0] : undefined;
  return first?.kind === "Dict" ? first.items : undefined;
}

/** Whether a value is a string that is put together with `+`, `%` or `format`. */
export function isBuiltString(value: Expression): boolean {
  if (value.kind === "Binary")
    return (
      value.operators.every((operator) => operator === "+" || operator === "%") &&
      value.operands.some((operand) => operand.kind === "String" || isBuiltString(operand))
    );
  return value.kind === "Call" && value.callee.kind === "Dot" && value.callee.name === "format";
}

/** The terms that are added up or chosen from: lists, variables, globs. `onCondition` sees the keys of selects. */
export function termsOf(value: Expression, onCondition?: (key: Expression) => void): Expression[] {
  if (value.kind === "List" || value.kind === "String") return [value];
  const terms: Expression[] = [];
  addTerms(value, terms, onCondition);
  return terms;
}

function addTerms(value: Expression, terms: Expression[], onCondition?: (key: Expression) => void): void {
  const parts = partsOf(value, onCondition);
  if (parts) for (const part of parts) addTerms(part, terms, onCondition);
  else terms.push(value);
}

function partsOf(
  value: Expression,
  onCondition?: (key: Expression) => void,
): readonly Expression[] | undefined {
  switch (value.kind) {
    case "Paren":
      return [value.inner];
    case "Conditional":
      return [value.whenTrue, value.whenFalse];
    case "Binary":
      return value.operators.every((each) => each === "+") && !isBuiltString(value)
        ? value.operands
        : undefined;
    default: {
      const choices = choicesOf(value);
      if (choices) for (const { key } of choices) onCondition?.(key);
      return choices?.map((choice) => choice.value);
    }
  }
}

/** The terms of a value, with each list replaced by its items. */
export function itemsOf(value: Expression, onCondition?: (key: Expression) => void): readonly Expression[] {
  if (value.kind === "List") return value.items;
  if (value.kind === "String") return [value];
  return termsOf(value, onCondition).flatMap((term) => (term.kind === "List" ? term.items : term));
}

export function stringsOf(value: Expression): StringLiteral[] {
  return itemsOf(value).filter((item) => item.kind === "String");
}
