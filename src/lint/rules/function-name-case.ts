import type { Identifier } from "../../syntax/nodes";
import { defineRule, type RuleContext } from "../rule";

/** A function that stands in for a provider, or serves one, may carry its name. */
const PROVIDER = /[A-Z][A-Za-z\d]*Info/g;

/**
 * A function or parameter whose name is not in `snake_case`.
 *
 * Only providers are in `UpperCamelCase`, and only constants in upper case, so that a name tells what it stands
 * for. `name-conventions` checks variables.
 *
 * @bad defs.bzl
 * def joinFlags(flags):
 *     return " ".join(flags)
 * @good
 * def join_flags(flags):
 *     return " ".join(flags)
 */
export default defineRule({
  name: "function-name-case",
  preset: "pigweed",
  kinds: ["bzl"],
  nodes: {
    Def({ name, parameters }, context) {
      check(name, "function", context);
      for (const parameter of parameters) if (parameter.name) check(parameter.name, "parameter", context);
    },
  },
});

function check(identifier: Identifier, what: string, context: RuleContext): void {
  const { name } = identifier;
  if (/[A-Z]/.test(name) && /[A-Z]/.test(name.replace(PROVIDER, "")) && context.analysis.isBazel)
    context.report(identifier, `the ${what} \`${name}\` has capitals; name it in snake_case`);
}
