import { defineRule } from "../rule";

/**
 * A docstring whose `Args:` are not in the order of the function's parameters.
 *
 * Readers match the two lists by eye, and may pass arguments by position in the order that they read. Only the
 * first entry that is out of place is reported.
 *
 * @bad defs.bzl
 * def copy(src, out):
 *     """Copies a file.
 *
 *     Args:
 *       out: the copy.
 *       src: the original.
 *     """
 * @good
 * def copy(src, out):
 *     """Copies a file.
 *
 *     Args:
 *       src: the original.
 *       out: the copy.
 *     """
 */
export default defineRule({
  name: "misordered-args",
  preset: "docs",
  nodes: {
    Def(def, context) {
      const docstring = context.analysis.docstring(def);
      if (!docstring || docstring.entries.length < 2) return;
      const { entries, parameters: described } = docstring;
      const names = def.parameters.flatMap(({ prefix, name }) => (name ? prefix + name.name : []));
      const wanted = names.filter((name) => described.has(name));
      // A second entry for a name is for `repeated-args` to report.
      const waiting = new Set(names);
      const written = entries.filter(([name]) => waiting.delete(name));
      const at = written.findIndex(([name], index) => name !== wanted[index]);
      const [entry, due] = [written[at], wanted[at]];
      if (!entry || due === undefined) return;
      context.report(entry[1], {
        message: `\`${entry[0]}\` is described before \`${due}\`, but comes after it in the signature`,
        hint: "put the entries in the order of the parameters",
      });
    },
  },
});
