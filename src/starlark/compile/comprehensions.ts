import type { Comprehension, ForClause, IfClause } from "../../syntax/nodes";
import { Cell } from "../thread";
import { List } from "../values/sequences";
import { Dict } from "../values/tables";
import { truth } from "../values/value";
import { compileExpression } from "./expressions";
import { Block, compileLoop, type Run } from "./loops";
import { Operand } from "./operands";
import type { Code, Variables } from "./variables";

/** The result is built up in a slot of its own, where the innermost clause finds it. */
export function compileComprehension(node: Comprehension, scope: Variables): Code {
  const bindings = [...(scope.file.scopes.all.get(node)?.bindings.values() ?? [])];
  const cells = bindings
    .filter((binding) => scope.file.shared.has(binding))
    .map((binding) => scope.slotOf(binding));
  // With several loops, one can mention the variable of a later one, which must not be left from the last run.
  const hasSeveralLoops = node.clauses.filter(({ kind }) => kind === "ForClause").length > 1;
  const stale = hasSeveralLoops ? bindings.map((binding) => scope.slotOf(binding)) : [];
  const resultSlot = scope.reserveSlot();
  const body = compileClauses(node.clauses, scope, () => compileElement(node, resultSlot, scope));
  const isDict = node.element.kind === "Entry";
  scope.cost += 8;
  return (frame) => {
    const result = isDict ? new Dict() : new List([]);
    frame.slots[resultSlot] = result;
    for (const slot of stale) frame.slots[slot] = undefined;
    for (const slot of cells) frame.slots[slot] = new Cell();
    body(frame);
    return result;
  };
}

function compileClauses(
  [clause, ...rest]: readonly (ForClause | IfClause)[],
  scope: Variables,
  compileInnermost: () => Run,
): Run {
  if (!clause) return compileInnermost();
  const compileRest = (): Run => compileClauses(rest, scope, compileInnermost);
  if (clause.kind === "ForClause")
    return compileLoop(clause, scope, (cost) => Block.of(clause, scope, cost, () => [compileRest()]));
  const condition = compileExpression(clause.condition, scope);
  const inner = compileRest();
  return (frame) => (truth(condition(frame)) ? inner(frame) : undefined);
}

function compileElement(node: Comprehension, resultSlot: number, scope: Variables): Run {
  const { element } = node;
  if (element.kind === "Entry") {
    const key = Operand.of(element.key, scope);
    const value = Operand.of(element.value, scope);
    return (frame) => {
      const name = key.get(frame);
      const item = value.get(frame);
      frame.at = element.key;
      (frame.slots[resultSlot] as Dict).set(name, item, frame.thread);
    };
  }
  const value = Operand.of(element, scope);
  return (frame) => {
    const length = (frame.slots[resultSlot] as List).items.push(value.get(frame));
    frame.at = node;
    frame.thread.allocate(length, 1);
  };
}
