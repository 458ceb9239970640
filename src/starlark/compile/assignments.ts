import type * as N from "../../syntax/nodes";
import { withoutParentheses } from "../../syntax/parentheses";
import { getAttribute, setAttribute } from "../attributes";
import { fail } from "../error";
import { elementsOf } from "../iteration";
import { index, inPlace, setIndex, unknownOf } from "../operations";
import type { Frame } from "../thread";
import { List, Tuple } from "../values/sequences";
import { Dict } from "../values/tables";
import type { Value } from "../values/value";
import { Operand, Target } from "./operands";
import { quickSum } from "./operators";
import type { Store, Variables } from "./variables";

export function compileAssignment(node: N.Assignment, scope: Variables): (frame: Frame) => undefined {
  const value = Operand.of(node.value, scope);
  const target = withoutParentheses(node.target);
  if (node.operator === "=" && target.kind === "Index") {
    const element = new Element(target, scope);
    return (frame) => {
      element.set(frame, value.get(frame));
    };
  }
  if (node.operator === "=") {
    const store = new Target(node.target, scope);
    return (frame) => {
      store.set(frame, value.get(frame));
    };
  }
  const update = new Update(node, value);
  if (target.kind !== "Index" && target.kind !== "Dot") {
    const read = Operand.of(target, scope);
    const store = new Target(target, scope);
    return (frame) => {
      store.set(frame, update.of(frame, read.get(frame)));
    };
  }
  // The parts of the target are evaluated once, and before the value.
  const object = Operand.of(target.object, scope);
  scope.cost += 6;
  if (target.kind === "Dot") {
    return (frame) => {
      const owner = object.get(frame);
      frame.at = target;
      setAttribute(
        owner,
        target.name,
        update.of(frame, getAttribute(owner, target.name, frame.thread)),
        frame.thread,
      );
    };
  }
  const key = Operand.of(target.index, scope);
  return (frame) => {
    const container = object.get(frame);
    const wanted = key.get(frame);
    frame.at = target;
    setIndex(container, wanted, update.of(frame, index(container, wanted, frame.thread)), frame.thread);
  };
}

/** The target in `x[key] = y`. */
class Element {
  private readonly object: Operand;
  private readonly key: Operand;

  constructor(
    private readonly node: N.Index,
    scope: Variables,
  ) {
    this.object = Operand.of(node.object, scope);
    this.key = Operand.of(node.index, scope);
    scope.cost++;
  }

  set(frame: Frame, value: Value): void {
    const container = this.object.get(frame);
    const key = this.key.get(frame);
    frame.at = this.node;
    if (container instanceof Dict) container.set(key, value, frame.thread);
    else setIndex(container, key, value, frame.thread);
  }
}

/** The new value in `x op= y`. */
class Update {
  private readonly operator: N.BinaryOperator;
  private readonly isSum: boolean;

  constructor(
    private readonly node: N.Assignment,
    private readonly operand: Operand,
  ) {
    this.operator = node.operator.slice(0, -1) as N.BinaryOperator;
    this.isSum = this.operator === "+";
  }

  of(frame: Frame, old: Value): Value {
    const operand = this.operand.get(frame);
    frame.at = this.node;
    return (
      (this.isSum ? quickSum(old, operand) : undefined) ?? inPlace(this.operator, old, operand, frame.thread)
    );
  }
}

export function compileTarget(written: N.Expression, scope: Variables): Store {
  const node = withoutParentheses(written);
  scope.cost++;
  switch (node.kind) {
    case "Identifier":
      return scope.write(node);
    case "Tuple":
    case "List":
      return compileUnpacking(node, scope);
    case "Index": {
      const element = new Element(node, scope);
      return (frame, value) => element.set(frame, value);
    }
    case "Dot": {
      const object = Operand.of(node.object, scope);
      return (frame, value) => {
        const owner = object.get(frame);
        frame.at = node;
        setAttribute(owner, node.name, value, frame.thread);
      };
    }
    default:
      throw new Error(`the check let an assignment to a ${node.kind} pass`);
  }
}

function compileUnpacking(node: N.Tuple | N.List, scope: Variables): Store {
  const stores = node.items.map((item) => new Target(item, scope));
  const [first, second] = stores;
  return (frame, value) => {
    if (stores.length === 2 && first && second && value instanceof Tuple && value.items.length === 2) {
      first.set(frame, value.items[0] as Value);
      return second.set(frame, value.items[1] as Value);
    }
    frame.at = node;
    const unknown = unknownOf(value);
    const elements = unknown ? stores.map(() => unknown) : elementsOf(value, frame.thread);
    if (elements.length !== stores.length)
      fail(
        `too ${elements.length < stores.length ? "few" : "many"} values to unpack: got ${elements.length}, want ${stores.length}`,
      );
    // A target may be an element of the very list.
    const items = value instanceof List ? elements.slice() : elements;
    for (let at = 0; at < stores.length; at++) stores[at]?.set(frame, items[at] as Value);
  };
}
