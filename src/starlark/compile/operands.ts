/**
 * Calling a closure costs more than most operations, and most operands are a local or a constant. These classes
 * handle those two themselves, in methods that the engine inlines.
 */
import type { Expression } from "../../syntax/nodes";
import type { Frame } from "../thread";
import type { Value } from "../values/value";
import { Watched } from "../values/watched";
import { compileTarget } from "./assignments";
import { compileExpression, stringOf } from "./expressions";
import type { Code, Store, Variables } from "./variables";

export class Operand {
  constructor(
    private readonly code: Code,
    private readonly slot = -1,
    readonly constant?: Value,
  ) {}

  static of(node: Expression, scope: Variables): Operand {
    const constant = constantOf(node, scope);
    if (constant === undefined) return new Operand(compileExpression(node, scope), scope.plainSlotOf(node));
    scope.cost++;
    return Operand.constant(constant);
  }

  static constant(value: Value): Operand {
    return new Operand(() => value, -1, value);
  }

  get(frame: Frame): Value {
    const value = this.slot >= 0 ? (frame.slots[this.slot] as Value | undefined) : this.constant;
    return value === undefined ? this.code(frame) : value;
  }
}

function constantOf(node: Expression, scope: Variables): Value | undefined {
  switch (node.kind) {
    case "String":
      return stringOf(node, scope);
    case "Number":
      return /^\d{1,9}$/.test(node.text) ? Number(node.text) : undefined;
    case "Unary": {
      const size = node.operator === "-" && node.operand.kind === "Number" && constantOf(node.operand, scope);
      return typeof size === "number" ? 0 - size : undefined;
    }
    case "Identifier": {
      const value = scope.file.scopes.bindingOf(node) ? undefined : scope.file.predeclared.get(node.name);
      return value instanceof Watched ? undefined : value;
    }
    default:
      return undefined;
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

/** Gives a new array of the values. Short ones are spelled out, since a literal is the fastest way to make an array. */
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
    default: {
      const values = new Array<Value>(operands.length);
      for (let at = 0; at < values.length; at++) values[at] = (operands[at] as Operand).get(frame);
      return values;
    }
  }
}
