import { defineRule } from "../rule";

/**
 * A load of a function whose docstring has a `Deprecated:` section.
 *
 * Its owners mean to remove it. The docstring should say what to use instead.
 *
 * @given tools/defs.bzl
 * def pack(name):
 *     """Packs files.
 *
 *     Deprecated:
 *       Use `archive`.
 *     """
 *
 * def archive(name):
 *     """Packs files."""
 * @bad BUILD
 * load("//tools:defs.bzl", "pack")
 * @good
 * load("//tools:defs.bzl", "archive")
 */
export default defineRule({
  name: "deprecated-function",
  preset: "buildifier",
  nodes: {
    Load(load, context) {
      const loaded = context.analysis.loaded(load);
      for (const { name } of loaded ? load.symbols : []) {
        const definition = loaded?.globals.get(name.value);
        if (definition?.kind !== "function" || !definition.isDeprecated) continue;
        context.report(
          name,
          `\`${name.value}\` is deprecated; see its docstring in \`${load.module.value}\``,
        );
      }
    },
  },
});
