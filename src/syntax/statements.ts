/** Questions about blocks of statements. */
import type { Expression, Load, LoadSymbol, Statement } from "./nodes";

/** The blocks of an `if` or a loop. A function's body is not among them: it does not run where it stands. */
export function blocksOf(statement: Statement): readonly (readonly Statement[])[] {
  if (statement.kind === "If") return statement.branches.map(({ body }) => body);
  return statement.kind === "For" || statement.kind === "While" ? [statement.body] : [];
}

/** Visits the statements of a body, and those in its branches and loops. */
export function forEachStatement(body: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of body) {
    visit(statement);
    const { kind } = statement;
    if (kind === "If") for (const branch of statement.branches) forEachStatement(branch.body, visit);
    else if (kind === "For" || kind === "While") forEachStatement(statement.body, visit);
  }
}

export function isLoad(statement: Statement): statement is Load {
  return statement.kind === "Load";
}

/** The name that a loaded symbol has in the loading file. */
export function localName({ alias, name }: LoadSymbol): string {
  return alias?.name ?? name.value;
}

const NOT_EXPRESSIONS: readonly Statement["kind"][] = [
  "Assignment",
  "Declaration",
  "TypeAlias",
  "Load",
  "Return",
  "Jump",
  "Def",
  "If",
  "For",
  "While",
  "CommentBlock",
];

export function isExpression(statement: Statement): statement is Expression {
  return !NOT_EXPRESSIONS.includes(statement.kind);
}
