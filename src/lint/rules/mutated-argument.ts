import { argumentsIn, callsSelect } from "../../semantics/macros/macro-arguments";
import { enclosingLegacyMacro } from "../../semantics/macros/macros";
import { ingredientsOf } from "../../semantics/names/origins";
import type { Call, Expression, Node } from "../../syntax/nodes";
import type { Fix } from "../../text/diagnostic";
import { insert, replace } from "../../text/edit";
import { defineRule, forEachOf, type RuleContext } from "../rule";

const METHODS = ["append", "extend", "insert", "remove", "pop", "clear", "update", "setdefault", "popitem"];

/**
 * A legacy macro that changes a list or a dict of its caller.
 *
 * The change shows in every later target that shares the value. If the value is a default, or a constant from
 * a .bzl file, it is frozen and the macro fails. On a list, `+=` changes it in place too. Make a new value.
 *
 * @bad defs.bzl
 * def slow_test(name, tags = []):
 *     tags += ["slow"]
 *     native.sh_test(name = name, tags = tags)
 * @good
 * def slow_test(name, tags = []):
 *     tags = tags + ["slow"]
 *     native.sh_test(name = name, tags = tags)
 * @fix Writes `+=` as a sum. It is unsafe, since a later target may have come to rely on the change.
 */
export default defineRule({
  name: "mutated-argument",
  preset: "macros",
  kinds: ["bzl"],
  nodes: {
    Assignment(assignment, context) {
      const { target, operator, value } = assignment;
      const { analysis, ancestors, tree } = context;
      if (target.kind === "Index") check(assignment, target.object, context);
      if (operator !== "+=" || !enclosingLegacyMacro(analysis, ancestors)) return;
      // On a string or a number, and with a `select()`, `+=` makes a new value.
      const types = analysis.guessedTypes;
      const isList = types.is(types.of(value).kind === "any" ? target : value, "list");
      if (!isList || ingredientsOf(analysis, value).some(callsSelect)) return;
      const isLoose = value.kind === "Conditional" || (value.kind === "Binary" && value.operators[0] !== "+");
      const sum = ` = ${tree.source.text.slice(target.start, target.end)} + ${isLoose ? "(" : ""}`;
      const edits = [
        replace({ start: target.end, end: value.start }, sum),
        ...(isLoose ? [insert(value.end, ")")] : []),
      ];
      check(assignment, target, context, { title: "make a new list", safe: false, edits });
    },
  },
  calls: forEachOf(
    METHODS.map((method) => `*.${method}`),
    (call: Call, context: RuleContext) => {
      if (call.callee.kind === "Dot") check(call, call.callee.object, context);
    },
  ),
});

function check(at: Node, changed: Expression, context: RuleContext, fix?: Fix): void {
  const def = enclosingLegacyMacro(context.analysis, context.ancestors);
  if (!def) return;
  const argument = argumentsIn(context.analysis, changed, false).find(({ parameter }) =>
    def.parameters.includes(parameter),
  );
  if (!argument) return;
  context.report(at, {
    message: `this changes the caller's \`${argument.name}\``,
    hint: "make a new value with `+` or `|`, or change a copy",
    fix,
  });
}
