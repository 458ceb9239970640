import type { Def, Node, Statement } from "../syntax/nodes";
import { forEachStatement } from "../syntax/statements";
import type { Span } from "../text/source";

const LONG_ENOUGH_TO_DOCUMENT = 5;

/** The span of `def name`, which is where a finding about a whole function points. */
export function headOf(def: Def): Span {
  return { start: def.start, end: def.name.end };
}

/** Public top-level functions of some length must be documented in full. */
export function needsDocumentation(def: Def, ancestors: readonly Node[]): boolean {
  if (ancestors.length > 1 || def.name.name.startsWith("_")) return false;
  let length = 0;
  forEachStatement(def.body, (statement) => {
    length += weightOf(statement);
  });
  return length >= LONG_ENOUGH_TO_DOCUMENT;
}

/** Each `elif` counts as a statement, and so does a block of comments. */
function weightOf(statement: Statement): number {
  return statement.kind === "If" ? statement.branches.filter(({ condition }) => condition).length : 1;
}
