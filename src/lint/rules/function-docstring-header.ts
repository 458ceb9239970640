import { defineRule } from "../rule";

/**
 * A function's docstring that does not start with a one-line summary.
 *
 * Editors and reference pages show that line alone. A blank line must follow it.
 *
 * @bad defs.bzl
 * def reset():
 *     """Forgets all that was registered,
 *     so that a test can start afresh.
 *     """
 * @good
 * def reset():
 *     """Forgets all that was registered.
 *
 *     A test can then start afresh.
 *     """
 */
export default defineRule({
  name: "function-docstring-header",
  preset: "buildifier",
  alsoIn: ["docs"],
  nodes: {
    Def(def, context) {
      const docstring = context.analysis.docstring(def);
      if (!docstring || docstring.hasSummary) return;
      context.report(
        docstring.literal,
        `start the docstring of \`${def.name.name}\` with one line of summary, and a blank line`,
      );
    },
  },
});
