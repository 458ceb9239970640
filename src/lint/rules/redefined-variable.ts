import type { Expression, Identifier } from "../../syntax/nodes";
import { defineRule } from "../rule";

/**
 * A top-level variable that is assigned a second time.
 *
 * Bazel rejects this in .bzl files. In others it makes the value depend on where one looks. Adding to a list
 * with `+=` is allowed.
 *
 * @bad BUILD
 * FLAGS = ["-O2"]
 *
 * FLAGS = ["-O3"]
 * @good
 * FLAGS = ["-O2"]
 *
 * FAST_FLAGS = ["-O3"]
 */
export default defineRule({
  name: "redefined-variable",
  preset: "buildifier",
  nodes: {
    File({ body }, context) {
      const firsts = new Map<string, Identifier>();
      for (const statement of body) {
        if (statement.kind !== "Assignment" || statement.target.kind !== "Identifier") continue;
        if (context.analysis.overlooks(statement)) continue;
        const { target, operator, value } = statement;
        const first = firsts.get(target.name);
        if (!first) {
          firsts.set(target.name, target);
          continue;
        }
        const isList = (side: Expression): boolean => context.analysis.guessedTypes.is(side, "list");
        if (operator === "+=" && (isList(target) || isList(value))) continue;
        context.report(
          target,
          `\`${target.name}\` is already defined on line ${context.tree.source.line(first.start)}; use a new name`,
        );
      }
    },
  },
});
