import { forEachStatement } from "../../syntax/statements";
import { alwaysEnds, endsFunction, returnsValue } from "../../semantics/names/flow";
import { headOf } from "../functions";
import { defineRule } from "../rule";

/**
 * A function that returns a value on some paths, and nothing on others.
 *
 * The caller gets `None` on those, which is often an oversight. Where it is meant, write `return None`.
 *
 * @bad defs.bzl
 * def find(names):
 *     if names:
 *         return names[0]
 * @good
 * def find(names):
 *     if names:
 *         return names[0]
 *     return None
 */
export default defineRule({
  name: "return-value",
  preset: "buildifier",
  nodes: {
    Def(def, context) {
      if (!returnsValue(def)) return;
      const { name } = def.name;
      forEachStatement(def.body, (statement) => {
        if (statement.kind !== "Return" || statement.value) return;
        context.report(
          statement,
          `\`${name}\` returns a value elsewhere, but not here; write \`return None\` if that is meant`,
        );
      });
      if (def.body.some((statement) => alwaysEnds(statement, endsFunction))) return;
      context.report(
        headOf(def),
        `\`${name}\` returns a value on some paths, but can also reach its end without one`,
      );
    },
  },
});
