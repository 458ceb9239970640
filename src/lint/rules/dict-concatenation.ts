import type { Assignment, Binary } from "../../syntax/nodes";
import { defineRule, forEachOf, type RuleContext } from "../rule";

/**
 * Dicts that are joined with `+`.
 *
 * Starlark has no `+` for dicts. `|` joins them, and so does `dict(a, **b)`.
 *
 * @bad defs.bzl
 * ALL = {"a": 1} + {"b": 2}
 * @good
 * ALL = {"a": 1} | {"b": 2}
 */
export default defineRule({
  name: "dict-concatenation",
  preset: "buildifier",
  nodes: forEachOf(["Binary", "Assignment"], (node: Binary | Assignment, context: RuleContext) => {
    for (const operation of context.analysis.operations(node, ["+"])) {
      if (operation.leftType === "dict" || operation.rightType === "dict")
        context.report(operation, "dicts cannot be added; join them with `|`");
    }
  }),
});
