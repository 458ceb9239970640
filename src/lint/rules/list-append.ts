import { callsSelect } from "../../semantics/macros/macro-arguments";
import { isFreshValue, valuesOf } from "../../semantics/types/fresh-values";
import { replace } from "../../text/edit";
import { defineRule } from "../rule";

/**
 * `+=` with a list of one item.
 *
 * `append` says the same without making a second list. A `select()` has no `append`, so where the variable can
 * hold one, keep `+=` and suppress this rule.
 *
 * @bad defs.bzl
 * def flags():
 *     result = ["-Wall"]
 *     result += ["-O2"]
 *     return result
 * @good
 * def flags():
 *     result = ["-Wall"]
 *     result.append("-O2")
 *     return result
 * @fix Calls `append`. It is safe only where the variable is sure to be a list, and there is none where a `select()` is assigned to it.
 */
export default defineRule({
  name: "list-append",
  preset: "buildifier",
  nodes: {
    Assignment(assignment, context) {
      const { target, operator, value } = assignment;
      const item =
        operator === "+=" && value.kind === "List" && value.items.length === 1 ? value.items[0] : undefined;
      if (!item) return;
      const { tree, analysis } = context;
      const tail = tree.source.onOneLine(item.end, value.end) ? item.end : value.end - 1;
      const edits = [
        replace({ start: target.end, end: value.start + 1 }, ".append("),
        replace({ start: tail, end: value.end }, ")"),
      ];
      const holdsSelect = target.kind === "Identifier" && valuesOf(analysis, target).some(callsSelect);
      const fix = { title: "call `append`", safe: isFreshValue(analysis, target, "list"), edits };
      const hint = holdsSelect
        ? "this variable can hold a `select()`, which has no `append`; suppress this finding"
        : undefined;
      const canFix = !holdsSelect && ["Identifier", "Dot", "Index"].includes(target.kind);
      context.report(assignment, {
        message: "`+=` adds just one item; use `.append()`",
        hint,
        fix: canFix ? fix : undefined,
      });
    },
  },
});
