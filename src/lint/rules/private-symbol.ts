import { defineRule } from "../rule";

/**
 * A load of a symbol whose name starts with `_`.
 *
 * Such a name is private to its file, and the load fails. A public symbol can be given a private name:
 * `load(":defs.bzl", _pack = "pack")`.
 *
 * @bad BUILD
 * load(":defs.bzl", "_pack")
 * @good
 * load(":defs.bzl", "pack")
 */
export default defineRule({
  name: "private-symbol",
  preset: "recommended",
  severity: "error",
  nodes: {
    Load({ module, symbols }, context) {
      for (const { name } of symbols) {
        // In a template, `__NAME__` stands for a name that is filled in later.
        if (!name.value.startsWith("_") || /^__[A-Z_]+__$/.test(name.value)) continue;
        context.report(name, {
          message: `\`${name.value}\` is private to \`${module.value}\`, and cannot be loaded`,
          hint: "give it a name there that does not start with `_`",
        });
      }
    },
  },
});
