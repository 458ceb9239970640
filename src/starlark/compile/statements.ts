import type * as N from "../../syntax/nodes";
import { truth } from "../values/value";
import { compileAssignment } from "./assignments";
import { compileExpression } from "./expressions";
import { compileFunction } from "./functions";
import { Block, BREAK, compileLoop, CONTINUE, type Run } from "./loops";
import { Operand } from "./operands";
import type { Variables } from "./variables";

export function compileBlock(body: readonly N.Statement[], scope: Variables, extraCost = 0): Block {
  return Block.of(body[0] ?? null, scope, extraCost, () =>
    body.flatMap((statement) => compileStatement(statement, scope) ?? []),
  );
}

/** The frame of a file always points into the statement that is running, so that a host can tell which that is. */
export function compileFile(body: readonly N.Statement[], scope: Variables): Block {
  const marking = (statement: N.Statement): Run | [] => {
    const run = compileStatement(statement, scope);
    if (!run) return [];
    return (frame) => {
      frame.at = statement;
      return run(frame);
    };
  };
  return Block.of(body[0] ?? null, scope, 0, () => body.flatMap(marking));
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
      const make = compileFunction(node, scope);
      const store = scope.write(node.name);
      return (frame) => {
        store(frame, make(frame));
      };
    }
    case "TypeAlias": {
      // Types are not evaluated, so an alias is only something to load.
      const store = scope.write(node.name);
      const text = scope.file.source.slice(node.value);
      return (frame) => {
        store(frame, text);
      };
    }
    case "Return":
      return node.value ? compileExpression(node.value, scope) : () => null;
    case "Jump":
      if (node.keyword === "pass") return undefined;
      return node.keyword === "break" ? () => BREAK : () => CONTINUE;
    case "If":
      return compileIf(node, scope);
    case "For":
      return compileLoop(node, scope, (cost) => compileBlock(node.body, scope, cost));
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
    condition: condition && Operand.of(condition, scope),
    block: compileBlock(body, scope),
  }));
  return (frame) => {
    for (let index = 0; index < branches.length; index++) {
      const { condition, block } = branches[index] as (typeof branches)[number];
      if (!condition || truth(condition.get(frame))) return block.run(frame);
    }
    return undefined;
  };
}

function compileWhile(node: N.While, scope: Variables): Run {
  const costBefore = scope.cost;
  const condition = compileExpression(node.condition, scope);
  const body = compileBlock(node.body, scope, scope.cost - costBefore + 1);
  return (frame) => {
    while (truth(condition(frame))) {
      const outcome = body.run(frame);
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
