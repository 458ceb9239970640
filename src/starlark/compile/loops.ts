/** Blocks, and the loop that `for` statements and comprehensions share. */
import type { Expression } from "../../syntax/nodes";
import { withoutParentheses } from "../../syntax/parentheses";
import type { Span } from "../../text/source";
import { getAttribute } from "../attributes";
import { elementsOf } from "../iteration";
import { call, NO_NAMES } from "../operations";
import type { Frame } from "../thread";
import { Mutable } from "../values/mutable";
import { Range } from "../values/sequences";
import { Dict, Table } from "../values/tables";
import type { Value } from "../values/value";
import { fieldSpan } from "./expressions";
import { Operand, Target } from "./operands";
import type { Variables } from "./variables";

export const BREAK = Symbol("break");
export const CONTINUE = Symbol("continue");

/** How a statement ends. A value is what it returns, and undefined goes on to the next statement. */
export type Outcome = Value | typeof BREAK | typeof CONTINUE | undefined;
export type Run = (frame: Frame) => Outcome;

/** A block pays for all of its own nodes on entry, which is much cheaper than counting each as it runs. */
export class Block {
  private constructor(
    private readonly runs: readonly Run[],
    private readonly cost: number,
    private readonly at: Span | null,
  ) {}

  static of(at: Span | null, scope: Variables, extraCost: number, compile: () => Run[]): Block {
    const costOutside = scope.cost;
    scope.cost = extraCost + 1;
    const block = new Block(compile(), scope.cost, at);
    scope.cost = costOutside;
    return block;
  }

  run(frame: Frame): Outcome {
    const { runs } = this;
    frame.at = this.at;
    frame.thread.spend(this.cost);
    for (let index = 0; index < runs.length; index++) {
      const outcome = (runs[index] as Run)(frame);
      if (outcome !== undefined) return outcome;
    }
    return undefined;
  }
}

interface LoopHead {
  readonly target: Expression;
  readonly iterable: Expression;
}

/** `compileBody` is told what one assignment to the target costs. */
export function compileLoop(head: LoopHead, scope: Variables, compileBody: (cost: number) => Block): Run {
  const { iterable: at } = head;
  scope.cost += 4;
  const costBefore = scope.cost;
  const target = new Target(head.target, scope);
  const body = compileBody(scope.cost - costBefore + 1);

  // A loop over `d.items()` needs no tuples.
  const names = withoutParentheses(head.target);
  const method = at.kind === "Call" && at.args.length === 0 ? at.callee : undefined;
  const [key, value, more] = names.kind === "Tuple" ? names.items : [];
  if (method?.kind === "Dot" && method.name === "items" && key && value && !more) {
    const owner = Operand.of(method.object, scope);
    const first = new Target(key, scope);
    const second = new Target(value, scope);
    return (frame) => {
      const object = owner.get(frame);
      frame.at = at;
      if (object instanceof Dict) return overEntries(frame, object, first, second, body);
      frame.at = fieldSpan(method);
      const items = getAttribute(object, "items", frame.thread);
      frame.at = at;
      return overElements(frame, call(items, [], NO_NAMES, frame.thread), target, body);
    };
  }
  const iterable = Operand.of(at, scope);
  return (frame) => {
    const collection = iterable.get(frame);
    frame.at = at;
    return collection instanceof Range
      ? overRange(frame, collection, target, body)
      : overElements(frame, collection, target, body);
  };
}

function overRange(frame: Frame, { start, step, count }: Range, target: Target, body: Block): Outcome {
  for (let index = 0; index < count; index++) {
    target.set(frame, start + index * step);
    const outcome = body.run(frame);
    if (outcome !== undefined && outcome !== CONTINUE) return afterLoop(outcome);
  }
  return undefined;
}

function overElements(frame: Frame, collection: Value, target: Target, body: Block): Outcome {
  // A failure leaves the count raised. That does no harm: it ends the module, and frozen values are not counted.
  const locked = collection instanceof Mutable && !collection.isFrozen ? collection : undefined;
  if (locked) locked.loops++;
  const items = collection instanceof Table ? collection.keys : elementsOf(collection, frame.thread);
  let outcome: Outcome;
  for (let index = 0; index < items.length; index++) {
    target.set(frame, items[index] as Value);
    outcome = body.run(frame);
    if (outcome !== undefined && outcome !== CONTINUE) break;
  }
  if (locked) locked.loops--;
  return afterLoop(outcome);
}

/** Loops over a copy of the entries, since the body may change the dict. */
function overEntries(frame: Frame, dict: Dict, key: Target, value: Target, body: Block): Outcome {
  const keys = dict.elements(frame.thread);
  const values = dict.values.slice();
  for (let index = 0; index < keys.length; index++) {
    key.set(frame, keys[index] as Value);
    value.set(frame, values[index] as Value);
    const outcome = body.run(frame);
    if (outcome !== undefined && outcome !== CONTINUE) return afterLoop(outcome);
  }
  return undefined;
}

function afterLoop(outcome: Outcome): Outcome {
  return outcome === BREAK || outcome === CONTINUE ? undefined : outcome;
}
