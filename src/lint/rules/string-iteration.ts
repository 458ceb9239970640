import { isPositional } from "../../syntax/calls";
import type { Argument, Call } from "../../syntax/nodes";
import { defineRule, forEachOf, type Handler, type RuleContext } from "../rule";

/**
 * A string that is iterated.
 *
 * Strings are not iterable in Starlark, which catches a string given where a list of them was meant.
 * `elems()` gives the characters.
 *
 * @bad defs.bzl
 * LETTERS = [letter for letter in "abc"]
 * @good
 * LETTERS = [letter for letter in "abc".elems()]
 */
export default defineRule({
  name: "string-iteration",
  preset: "buildifier",
  nodes: {
    For: ({ iterable }, context) => check(iterable, context),
    ForClause: ({ iterable }, context) => check(iterable, context),
  },
  calls: {
    zip: ({ args }, context) => args.forEach((arg) => check(arg, context)),
    ...forEachOf<string, Handler<Call>>(["all", "any", "max", "min", "reversed"], ({ args }, context) => {
      if (args.length === 1) check(args[0], context);
    }),
  },
});

function check(value: Argument | undefined, context: RuleContext): void {
  if (!isPositional(value) || !context.analysis.guessedTypes.is(value, "str")) return;
  context.report(value, "a string cannot be iterated; call `.elems()` for its characters");
}
