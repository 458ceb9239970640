import { operationsWith } from "../../semantics/types/operations";
import type { Assignment, Binary } from "../../syntax/nodes";
import { tokenAfter } from "../../syntax/patch/expressions";
import { isNamed } from "../../syntax/types/type-model";
import { insert } from "../../text/edit";
import { defineRule, forEachOf, type RuleContext } from "../rule";

/**
 * `/` between two integers.
 *
 * It once gave an integer, and now gives a float. `//` is the division that stays an integer.
 *
 * @bad defs.bzl
 * HALF = 7 / 2
 * @good
 * HALF = 7 // 2
 * @fix Writes `//`. It is unsafe, because today `7 / 2` is 3.5.
 */
export default defineRule({
  name: "integer-division",
  preset: "buildifier",
  nodes: forEachOf(["Binary", "Assignment"], (node: Binary | Assignment, context: RuleContext) => {
    for (const operation of operationsWith(context.analysis, node, ["/"])) {
      if (!isNamed(operation.leftType, "int") || !isNamed(operation.rightType, "int")) continue;
      const fix = {
        title: "write `//`",
        safe: false,
        edits: [insert(tokenAfter(context.tree, operation.left).start, "/")],
      };
      context.report(operation, { message: "`/` gives a float; use `//` to divide integers", fix });
    }
  }),
});
