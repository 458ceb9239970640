import { nameSet } from "../../bazel/name-lists";
import { RULE_SCHEMAS } from "../../bazel/rules/rule-schemas";
import { termsOf } from "../../semantics/macros/attribute-parts";
import { isBazelsDeclaration } from "../../semantics/macros/declared-targets";
import { replace } from "../../text/edit";
import { onDeclarationsAnywhere } from "../handlers/declarations";
import { defineRule } from "../rule";

/** These are booleans in whatever rule or macro has them. */
const EVERYWHERE = nameSet(
  "alwayslink default_testonly flaky linkshared linkstatic local neverlink output_to_bindir testonly",
);

/**
 * `0` or `1` for an attribute that is a boolean.
 *
 * Bazel accepts it for the sake of old files, but a reader may take the number for a count. `stamp`, which also
 * takes `-1`, is not reported.
 *
 * @bad BUILD
 * cc_library(name = "plugin", alwayslink = 1)
 * @good
 * cc_library(name = "plugin", alwayslink = True)
 * @fix Writes `True` or `False`. For a macro it is unsafe, since `1 == True` does not hold in Starlark.
 */
export default defineRule<{ attributes: readonly string[] }>({
  name: "integer-boolean",
  preset: "damp",
  kinds: ["build", "bzl"],
  options: { attributes: { default: [], description: "further boolean attributes, of your own rules." } },
  nodes: onDeclarationsAnywhere(({ call, kind }, context) => {
    for (const arg of call.args) {
      if (arg.kind !== "Keyword") continue;
      const { name } = arg.name;
      for (const number of termsOf(arg.value)) {
        if (number.kind !== "Number" || (number.text !== "0" && number.text !== "1")) continue;
        if (!isBoolean(kind, name) && !context.options.attributes.includes(name)) continue;
        const word = number.text === "1" ? "True" : "False";
        const safe = isBazelsDeclaration(context.analysis, call);
        context.report(number, {
          message: `\`${name}\` is a boolean; write \`${word}\``,
          fix: { title: `write \`${word}\``, safe, edits: [replace(number, word)] },
        });
      }
    }
  }),
});

function isBoolean(kind: string, attribute: string): boolean {
  const tables = Object.hasOwn(RULE_SCHEMAS, kind) ? (RULE_SCHEMAS[kind]?.attributes ?? []) : [];
  return (
    EVERYWHERE.has(attribute) || tables.some(({ bool = "" }) => bool.split(/[\s=!]+/).includes(attribute))
  );
}
