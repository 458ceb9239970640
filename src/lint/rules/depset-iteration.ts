import { isFreshValue } from "../../semantics/types/fresh-values";
import { calledName, isPositional } from "../../syntax/calls";
import type { Argument, Call } from "../../syntax/nodes";
import { surround } from "../../syntax/patch/expressions";
import { hasCommentsIn } from "../../syntax/patch/items";
import { replace } from "../../text/edit";
import { defineRule, forEachOf, type Handler, type RuleContext } from "../rule";

const ITERATE_ONE_ARGUMENT = ["all", "any", "depset", "len", "list", "max", "min", "sorted", "tuple"];

/**
 * A depset that is iterated as if it were a list.
 *
 * Flattening a depset is slow, so Bazel makes you ask for it with `to_list()`.
 *
 * @bad defs.bzl
 * files = depset(["a"])
 * NAMES = [name for name in files]
 * @good
 * files = depset(["a"])
 * NAMES = [name for name in files.to_list()]
 * @fix Adds `.to_list()`. It is unsafe where the value might not be a depset.
 */
export default defineRule({
  name: "depset-iteration",
  preset: "buildifier",
  nodes: {
    For: ({ iterable }, context) => check(iterable, context),
    ForClause: ({ iterable }, context) => check(iterable, context),
    Binary({ operands, operators }, context) {
      operators.forEach((operator, index) => {
        if (operator === "in" || operator === "not in") check(operands[index + 1], context);
      });
    },
  },
  calls: {
    zip: ({ args }, context) => args.forEach((arg) => check(arg, context)),
    ...forEachOf<string, Handler<Call>>(ITERATE_ONE_ARGUMENT, (call, context) => {
      if (call.args.length === 1)
        check(call.args[0], context, calledName(call) === "list" ? call : undefined);
    }),
  },
});

/** `list(x)` becomes just `x.to_list()`. */
function check(value: Argument | undefined, context: RuleContext, listCall?: Call): void {
  const { tree, analysis } = context;
  if (!isPositional(value) || !analysis.guessedTypes.is(value, "depset")) return;
  const unwraps = listCall && value.kind !== "Binary" && !hasCommentsIn(tree, listCall);
  const edits = unwraps
    ? [replace(listCall, `${tree.source.slice(value)}.to_list()`)]
    : surround(value, "", ".to_list()");
  const fix = { title: "add `.to_list()`", safe: isFreshValue(analysis, value, "depset"), edits };
  context.report(value, { message: "a depset cannot be iterated; call `.to_list()` on it", fix });
}
