/** How far a guess reaches in a BUILD file: to its own statement, and to those that use a variable which that changes. */
import { nameSet } from "../../bazel/name-lists";
import type { Node, Statement } from "../../syntax/nodes";
import { namesIn } from "../../syntax/scopes";
import { forEachChild } from "../../syntax/walker.generated";
import { mentionsIn } from "./guessed-globals";

const MUTATORS = nameSet("add append clear discard extend insert pop popitem remove setdefault update");

export class GuessedStatements {
  private readonly guessed = new Set<Statement>();

  constructor(private readonly body: readonly Statement[]) {}

  /** An offset outside every statement counts as guessed, since nothing is known of it. */
  has(offset: number): boolean {
    const statement = this.body[this.indexAt(offset)];
    return !statement || this.guessed.has(statement);
  }

  statementAt(offset: number): Statement | undefined {
    return this.body[this.indexAt(offset)];
  }

  /** Notes a guess, and gives the statements that rest on it and on no earlier one. */
  add(offset: number): Statement[] {
    const index = this.indexAt(offset);
    const first = this.body[index];
    if (!first || this.guessed.has(first)) return [];
    const found = [first];
    const changed = new Set(changedBy(first));
    for (const statement of changed.size > 0 ? this.body.slice(index + 1) : []) {
      if (this.guessed.has(statement) || !mentionsIn(statement).some((name) => changed.has(name))) continue;
      found.push(statement);
      for (const name of changedBy(statement)) changed.add(name);
    }
    for (const statement of found) this.guessed.add(statement);
    return found;
  }

  private indexAt(offset: number): number {
    let [low, high] = [0, this.body.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.body[middle]?.end ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** A statement changes what it assigns to, and any value whose method it calls. */
function changedBy(statement: Statement): string[] {
  const names: string[] = [];
  const visit = (node: Node): void => {
    const isMutation = node.kind === "Call" && node.callee.kind === "Dot" && MUTATORS.has(node.callee.name);
    if (isMutation) names.push(...mentionsIn(node.callee));
    forEachChild(node, visit);
  };
  visit(statement);
  if (statement.kind !== "Assignment") return names;
  const { target } = statement;
  return [
    ...names,
    ...(target.kind === "Index" ? mentionsIn(target) : namesIn(target).map(({ name }) => name)),
  ];
}
