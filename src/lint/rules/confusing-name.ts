import { defineRule } from "../rule";

const CONFUSING = ["l", "I", "O"];

/**
 * A variable or function named `l`, `I` or `O`.
 *
 * In many fonts these cannot be told from one another, or from 1 and 0.
 *
 * @bad defs.bzl
 * NAMES = [l.name for l in LABELS]
 * @good
 * NAMES = [label.name for label in LABELS]
 */
export default defineRule({
  name: "confusing-name",
  preset: "buildifier",
  nodes: {
    File(_, context) {
      for (const { node, bindings } of context.analysis.scopes.all.values()) {
        for (const word of node.kind === "Lambda" ? [] : CONFUSING) {
          for (const { name, by } of bindings.get(word)?.sites ?? []) {
            if (by.kind !== "LoadSymbol" && !context.analysis.overlooks(by))
              context.report(name, `\`${word}\` looks like a digit; choose a longer name`);
          }
        }
      }
    },
  },
});
