import { operationsWith } from "../../semantics/types/operations";
import type { Assignment, Binary } from "../../syntax/nodes";
import { isNamed } from "../../syntax/types/type-model";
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
    for (const operation of operationsWith(context.analysis, node, ["+"])) {
      if (isNamed(operation.leftType, "dict") || isNamed(operation.rightType, "dict"))
        context.report(operation, "dicts cannot be added; join them with `|`");
    }
  }),
});
