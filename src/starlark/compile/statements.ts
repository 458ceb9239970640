import type * as N from "../../syntax/nodes";
import { iterate } from "../iteration";
import type { Frame } from "../thread";
import { truth, type Value } from "../values/value";
import { compileAssignment } from "./assignments";
import { compileExpression } from "./expressions";
import { compileFunction } from "./functions";
import { Target } from "./operands";
import type { Variables } from "./variables";

const BREAK = Symbol("break");
const CONTINUE = Symbol("continue");

/** A value is being returned. Undefined goes on to the next statement. */
type Outcome = Value | typeof BREAK | typeof CONTINUE | undefined;
type Run = (frame: Frame) => Outcome;

/** A block pays for all of its own nodes on entry, which is much cheaper than counting each as it runs. */
export function compileBlock(body: readonly N.Statement[], scope: Variables, extraCost = 0): Run {
  const costOutside = scope.cost;
  scope.cost = extraCost + 1;
  const runs = body.flatMap((statement) => compileStatement(statement, scope) ?? []);
  const { cost } = scope;
  const [only, second] = runs;
  const at = body[0] ?? null;
  scope.cost = costOutside;
  if (only && !second) {
    return (frame) => {
      frame.at = at;
      frame.thread.spend(cost);
      return only(frame);
    };
  }
  return (frame) => {
    frame.at = at;
    frame.thread.spend(cost);
    for (const run of runs) {
      const outcome = run(frame);
      if (outcome !== undefined) return outcome;
    }
    return undefined;
  };
}

function compileStatement(node: N.Statement, scope: Variables): Run | undefined {
  switch (node.kind) {
    case "CommentBlock":
    case "Declaration":
    case "String":
      return undefined;
    case "Assignment":
      return compileAssignment(node, scope);
    case "Def": {
      const [make, store] = [compileFunction(node, scope), scope.write(node.name)];
      return (frame) => {
        store(frame, make(frame));
      };
    }
    case "TypeAlias": {
      // Types are not evaluated, so an alias is only something to load.
      const [store, text] = [scope.write(node.name), scope.file.source.slice(node.value)];
      return (frame) => {
        store(frame, text);
      };
    }
    case "Return":
      return node.value ? compileExpression(node.value, scope) : () => null;
    case "Jump":
      return node.keyword === "pass" ? undefined : node.keyword === "break" ? () => BREAK : () => CONTINUE;
    case "If":
      return compileIf(node, scope);
    case "For":
      return compileFor(node, scope);
    case "While":
      return compileWhile(node, scope);
    case "Load":
      return compileLoad(node, scope);
    default: {
      const code = compileExpression(node, scope);
      return (frame) => void code(frame);
    }
  }
}

function compileIf(node: N.If, scope: Variables): Run {
  const branches = node.branches.map(({ condition, body }) => ({
    condition: condition && compileExpression(condition, scope),
    run: compileBlock(body, scope),
  }));
  return (frame) => {
    for (const { condition, run } of branches) if (!condition || truth(condition(frame))) return run(frame);
    return undefined;
  };
}

function compileFor(node: N.For, scope: Variables): Run {
  const iterable = compileExpression(node.iterable, scope);
  const costBefore = (scope.cost += 4);
  const target = new Target(node.target, scope);
  const body = compileBlock(node.body, scope, scope.cost - costBefore + 1);
  const step = (frame: Frame, item: Value): Outcome => {
    target.set(frame, item);
    const outcome = body(frame);
    return outcome === CONTINUE ? undefined : outcome;
  };
  return (frame) => {
    const value = iterable(frame);
    frame.at = node.iterable;
    const outcome = iterate(frame, value, step);
    return outcome === BREAK ? undefined : outcome;
  };
}

function compileWhile(node: N.While, scope: Variables): Run {
  const costBefore = scope.cost;
  const condition = compileExpression(node.condition, scope);
  const body = compileBlock(node.body, scope, scope.cost - costBefore + 1);
  return (frame) => {
    while (truth(condition(frame))) {
      const outcome = body(frame);
      if (outcome === BREAK) break;
      if (outcome !== undefined && outcome !== CONTINUE) return outcome;
    }
    return undefined;
  };
}

function compileLoad({ module, symbols }: N.Load, scope: Variables): Run {
  const stores = symbols.map(({ alias, name }) => ({ name, store: scope.write(alias ?? name) }));
  return (frame) => {
    frame.at = module;
    const symbol = scope.file.load(module.value);
    for (const { name, store } of stores) {
      frame.at = name;
      store(frame, symbol(name.value));
    }
    return undefined;
  };
}
