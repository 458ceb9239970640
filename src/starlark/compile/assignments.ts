import type * as N from "../../syntax/nodes";
import { getAttribute, setAttribute } from "../attributes";
import { unwrap } from "../check";
import { fail } from "../error";
import { elementsOf } from "../iteration";
import { index, inPlace, setIndex, unknownOf } from "../operations";
import type { Frame } from "../thread";
import { List } from "../values/sequences";
import type { Value } from "../values/value";
import { compileExpression } from "./expressions";
import { quickSum } from "./operators";
import type { Store, Variables } from "./variables";

export function compileAssignment(node: N.Assignment, scope: Variables): (frame: Frame) => undefined {
  const value = compileExpression(node.value, scope);
  if (node.operator === "=") {
    const store = compileTarget(node.target, scope);
    return (frame) => void store(frame, value(frame));
  }
  const operator = node.operator.slice(0, -1) as N.BinaryOperator;
  const isSum = operator === "+";
  const combine = (frame: Frame, old: Value): Value => {
    const operand = value(frame);
    frame.at = node;
    return (isSum ? quickSum(old, operand) : undefined) ?? inPlace(operator, old, operand, frame.thread);
  };
  const target = unwrap(node.target);
  if (target.kind !== "Index" && target.kind !== "Dot") {
    const [read, store] = [compileExpression(target, scope), compileTarget(target, scope)];
    return (frame) => void store(frame, combine(frame, read(frame)));
  }
  // The parts of the target are evaluated once, and before the value.
  const object = compileExpression(target.object, scope);
  scope.cost += 6;
  if (target.kind === "Dot") {
    return (frame) => {
      const owner = object(frame);
      frame.at = target;
      setAttribute(
        owner,
        target.name,
        combine(frame, getAttribute(owner, target.name, frame.thread)),
        frame.thread,
      );
    };
  }
  const key = compileExpression(target.index, scope);
  return (frame) => {
    const container = object(frame);
    const wanted = key(frame);
    frame.at = target;
    setIndex(container, wanted, combine(frame, index(container, wanted, frame.thread)), frame.thread);
  };
}

export function compileTarget(written: N.Expression, scope: Variables): Store {
  const node = unwrap(written);
  scope.cost++;
  switch (node.kind) {
    case "Identifier":
      return scope.write(node);
    case "Tuple":
    case "List":
      return compileUnpacking(node, scope);
    case "Index": {
      const [object, key] = [compileExpression(node.object, scope), compileExpression(node.index, scope)];
      return (frame, value) => {
        const container = object(frame);
        const wanted = key(frame);
        frame.at = node;
        setIndex(container, wanted, value, frame.thread);
      };
    }
    case "Dot": {
      const object = compileExpression(node.object, scope);
      return (frame, value) => {
        const owner = object(frame);
        frame.at = node;
        setAttribute(owner, node.name, value, frame.thread);
      };
    }
    default:
      throw new Error(`the check let an assignment to a ${node.kind} pass`);
  }
}

function compileUnpacking(node: N.Tuple | N.List, scope: Variables): Store {
  const stores = node.items.map((item) => compileTarget(item, scope));
  return (frame, value) => {
    frame.at = node;
    const unknown = unknownOf(value);
    const elements = unknown ? stores.map(() => unknown) : elementsOf(value, frame.thread);
    if (elements.length !== stores.length)
      fail(
        `too ${elements.length < stores.length ? "few" : "many"} values to unpack: got ${elements.length}, want ${stores.length}`,
      );
    // A target may be an element of the very list.
    const items = value instanceof List ? elements.slice() : elements;
    for (let at = 0; at < stores.length; at++) stores[at]?.(frame, items[at] as Value);
  };
}
