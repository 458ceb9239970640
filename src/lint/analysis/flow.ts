/** Where control can go in a function. */
import { calledName, isName } from "../../syntax/calls";
import type { Def, If, Statement } from "../../syntax/nodes";
import { forEachStatement } from "../../syntax/statements";

export function endsFunction(statement: Statement): boolean {
  return statement.kind === "Return" || calledName(statement) === "fail";
}

/** Whether control never goes on to the next statement of the block. */
export function endsBlock(statement: Statement): boolean {
  return endsFunction(statement) || (statement.kind === "Jump" && statement.keyword !== "pass");
}

export function hasElse({ branches }: If): boolean {
  return branches.at(-1)?.condition === null;
}

/** Whether every way through a statement meets one for which `ends` holds. A loop may not run at all. */
export function alwaysEnds(statement: Statement, ends: (statement: Statement) => boolean): boolean {
  if (statement.kind === "While") return isName(statement.condition, "True") && !hasBreak(statement.body);
  if (statement.kind !== "If") return ends(statement);
  return (
    hasElse(statement) &&
    statement.branches.every(({ body }) => body.some((inner) => alwaysEnds(inner, ends)))
  );
}

export function returnsValue(def: Def): boolean {
  let found = false;
  forEachStatement(
    def.body,
    (statement) => (found ||= statement.kind === "Return" && statement.value !== null),
  );
  return found;
}

function hasBreak(body: readonly Statement[]): boolean {
  return body.some((statement) =>
    statement.kind === "If"
      ? statement.branches.some((branch) => hasBreak(branch.body))
      : statement.kind === "Jump" && statement.keyword === "break",
  );
}
