/** Where control can go in a function. */
import { calledName, isName } from "../../syntax/calls";
import type { Def, If, Statement } from "../../syntax/nodes";
import { forEachStatement } from "../../syntax/statements";
import { firstEndingAfter } from "../../text/source";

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

/** Whether two offsets lie in different branches of one `if` of a block. The first is the earlier. */
export function areAlternatives(block: readonly Statement[], first: number, second: number): boolean {
  const statement = firstEndingAfter(block, first);
  if (!statement || first < statement.start || second >= statement.end) return false;
  if (statement.kind === "For" || statement.kind === "While")
    return areAlternatives(statement.body, first, second);
  const branch = statement.kind === "If" ? firstEndingAfter(statement.branches, first) : undefined;
  return branch !== undefined && (second >= branch.end || areAlternatives(branch.body, first, second));
}

export function returnsValue(def: Def): boolean {
  let found = false;
  forEachStatement(def.body, (statement) => {
    if (statement.kind === "Return" && statement.value !== null) found = true;
  });
  return found;
}

function hasBreak(body: readonly Statement[]): boolean {
  return body.some((statement) =>
    statement.kind === "If"
      ? statement.branches.some((branch) => hasBreak(branch.body))
      : statement.kind === "Jump" && statement.keyword === "break",
  );
}
