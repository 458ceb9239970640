import { defineRule } from "../rule";

/**
 * A docstring whose `Args:` section describes a parameter twice.
 *
 * One of the entries is stale, or was meant for another parameter. A reference page shows only the last.
 *
 * @bad defs.bzl
 * def remove(path):
 *     """Removes a file.
 *
 *     Args:
 *       path: the file.
 *       path: the file, from the workspace's root.
 *     """
 * @good
 * def remove(path):
 *     """Removes a file.
 *
 *     Args:
 *       path: the file, from the workspace's root.
 *     """
 */
export default defineRule({
  name: "repeated-args",
  preset: "docs",
  nodes: {
    Def(def, context) {
      const docstring = context.analysis.docstring(def);
      if (!docstring || docstring.entries.length === docstring.parameters.size) return;
      const names = def.parameters.flatMap(({ prefix, name }) => (name ? prefix + name.name : []));
      const seen = new Set<string>();
      for (const [name, span] of docstring.entries) {
        if (seen.has(name) && names.includes(name))
          context.report(span, `\`${name}\` is described twice; merge the entries`);
        seen.add(name);
      }
    },
  },
});
