import { operationsWith } from "../../semantics/types/operations";
import { isPositional } from "../../syntax/calls";
import type { Assignment, Binary } from "../../syntax/nodes";
import { isNamed } from "../../syntax/types/type-model";
import { defineRule, forEachOf, type RuleContext } from "../rule";

const MESSAGE = "depsets cannot be joined this way; use `depset(transitive = [...])`";

/**
 * Depsets that are joined with `+`, `|` or `.union()`.
 *
 * Bazel has removed these, because each use made the depset one level deeper.
 *
 * @bad defs.bzl
 * ALL = depset(["a"]) + depset(["b"])
 * @good
 * ALL = depset(transitive = [depset(["a"]), depset(["b"])])
 */
export default defineRule({
  name: "depset-union",
  preset: "buildifier",
  nodes: forEachOf(["Binary", "Assignment"], (node: Binary | Assignment, context: RuleContext) => {
    for (const operation of operationsWith(context.analysis, node, ["+", "|"])) {
      if (isNamed(operation.leftType, "depset") || isNamed(operation.rightType, "depset"))
        context.report(operation, MESSAGE);
    }
  }),
  calls: {
    "*.union"(call, context) {
      const [first] = call.args;
      if (call.callee.kind !== "Dot" || !first) return;
      const sides = isPositional(first) ? [call.callee.object, first] : [call.callee.object];
      if (sides.some((side) => context.analysis.guessedTypes.is(side, "depset")))
        context.report(call, MESSAGE);
    },
  },
});
