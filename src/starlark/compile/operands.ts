/**
 * Calling a closure costs more than most operations, and most operands are a local or a constant. These classes
 * handle those two themselves, in methods that the engine inlines.
 */
import type { Expression } from "../../syntax/nodes";
import type { Frame } from "../thread";
import type { Value } from "../values/value";
import { compileTarget } from "./assignments";
import { compileExpression, stringOf } from "./expressions";
import type { Code, Store, Variables } from "./variables";

export class Operand {
  constructor(
    private readonly code: Code,
    private readonly slot = -1,
    private readonly constant?: Value,
  ) {}

  static of(node: Expression, scope: Variables): Operand {
    const code = compileExpression(node, scope);
    if (node.kind === "String") return new Operand(code, -1, stringOf(node, scope));
    if (node.kind === "Number" && /^\d{1,9}$/.test(node.text))
      return new Operand(code, -1, Number(node.text));
    return new Operand(code, scope.plainSlotOf(node));
  }

  get(frame: Frame): Value {
    const value = this.slot >= 0 ? (frame.slots[this.slot] as Value | undefined) : this.constant;
    return value === undefined ? this.code(frame) : value;
  }
}

export class Target {
  private readonly store: Store;
  private readonly slot: number;

  constructor(node: Expression, scope: Variables) {
    this.store = compileTarget(node, scope);
    this.slot = scope.plainSlotOf(node);
  }

  set(frame: Frame, value: Value): void {
    if (this.slot >= 0) frame.slots[this.slot] = value;
    else this.store(frame, value);
  }
}

/** A new array of the values. Short ones are spelled out, since a literal is the fastest way to make an array. */
export function valuesOf(operands: readonly Operand[], frame: Frame): Value[] {
  const all = operands as readonly [Operand, Operand, Operand];
  switch (operands.length) {
    case 0:
      return [];
    case 1:
      return [all[0].get(frame)];
    case 2:
      return [all[0].get(frame), all[1].get(frame)];
    case 3:
      return [all[0].get(frame), all[1].get(frame), all[2].get(frame)];
    default:
      return operands.map((operand) => operand.get(frame));
  }
}
