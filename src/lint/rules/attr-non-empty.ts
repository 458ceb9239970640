import { findKeyword, isName } from "../../syntax/calls";
import type { Expression } from "../../syntax/nodes";
import { renameKeyword, surround } from "../../syntax/patch/expressions";
import { hasCommentsIn } from "../../syntax/patch/items";
import { replace, type TextEdit } from "../../text/edit";
import { defineRule, type RuleContext } from "../rule";

/**
 * An attribute with the parameter `non_empty`.
 *
 * Bazel has replaced it with its opposite, `allow_empty`.
 *
 * @bad defs.bzl
 * SRCS = attr.label_list(non_empty = True)
 * @good
 * SRCS = attr.label_list(allow_empty = False)
 * @fix Writes `allow_empty` with the opposite value. It is safe.
 */
export default defineRule({
  name: "attr-non-empty",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    "attr.*"(call, context) {
      const keyword = findKeyword(call, "non_empty");
      if (!keyword) return;
      const edits = [renameKeyword(keyword, "allow_empty"), ...negate(keyword.value, context)];
      const fix = findKeyword(call, "allow_empty")
        ? undefined
        : { title: "write `allow_empty`", safe: true, edits };
      context.report(keyword, {
        message: "`non_empty` has been replaced by its opposite, `allow_empty`",
        fix,
      });
    },
  },
});

function negate(value: Expression, context: RuleContext): TextEdit[] {
  if (isName(value, "True") || isName(value, "False"))
    return [replace(value, isName(value, "True") ? "False" : "True")];
  if (value.kind === "Paren" && value.inner.kind !== "Binary") return negate(value.inner, context);
  const not =
    value.kind === "Unary" && value.operator === "not"
      ? { start: value.start, end: value.operand.start }
      : null;
  return not && !hasCommentsIn(context.tree, not) ? [replace(not, "")] : surround(value, "not ", "");
}
