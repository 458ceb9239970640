import type { Statement } from "../../syntax/nodes";
import { blocksOf } from "../../syntax/statements";
import { alwaysEnds, endsBlock } from "../../semantics/names/flow";
import { defineRule, type RuleContext } from "../rule";

/**
 * A statement that follows `return`, `fail()`, `break` or `continue`.
 *
 * It never runs, so either it or the statement above it is a mistake.
 *
 * @bad defs.bzl
 * def size(items):
 *     return len(items)
 *     items.clear()
 * @good
 * def size(items):
 *     return len(items)
 */
export default defineRule({
  name: "unreachable",
  preset: "buildifier",
  nodes: { Def: ({ body }, context) => check(body, context) },
});

function check(body: readonly Statement[], context: RuleContext): void {
  let hasEnded = false;
  for (const statement of body) {
    if (statement.kind === "CommentBlock") continue;
    if (hasEnded) return context.report(statement, "this statement never runs");
    for (const block of blocksOf(statement)) check(block, context);
    hasEnded = alwaysEnds(statement, endsBlock);
  }
}
