import { findKeyword } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import { defineRule, forEachOf, type RuleContext } from "../rule";

/**
 * A dict's `get`, `pop` or `setdefault` with `default` given by name.
 *
 * These methods take it by position only, in most implementations of Starlark.
 *
 * @bad defs.bzl
 * SIZE = {"a": 1}.get("b", default = 0)
 * @good
 * SIZE = {"a": 1}.get("b", 0)
 */
export default defineRule({
  name: "dict-method-named-arg",
  preset: "buildifier",
  calls: forEachOf(["*.get", "*.pop", "*.setdefault"], (call: Call, context: RuleContext) => {
    const keyword = findKeyword(call, "default");
    if (
      !keyword ||
      call.callee.kind !== "Dot" ||
      !context.analysis.guessedTypes.is(call.callee.object, "dict")
    )
      return;
    context.report(keyword, `\`${call.callee.name}\` takes its default by position; remove \`default =\``);
  }),
});
