import { surelyLoaded } from "../../semantics/names/definitions";
import { defineRule } from "../rule";

/**
 * A load of a symbol that the loaded file does not export.
 *
 * The load fails. A file exports the public names that it defines, but not those that it only loads. The rule
 * checks Bazel's files, where the loaded file is in the same workspace. It skips a template such as
 * `zlib.BUILD`, whose labels mean another repository.
 *
 * @given tools/defs.bzl
 * def archive(name):
 *     """Packs files."""
 * @bad BUILD
 * load("//tools:defs.bzl", "archives")
 * @good
 * load("//tools:defs.bzl", "archive")
 */
export default defineRule({
  name: "missing-export",
  preset: "recommended",
  severity: "error",
  nodes: {
    Load({ module, symbols }, context) {
      const globals = surelyLoaded(context.analysis, module.value)?.globals;
      if (!globals) return;
      for (const { name } of symbols) {
        const global = globals.get(name.value);
        if (name.value.startsWith("_") || (global && global.kind !== "loaded")) continue;
        const problem = `\`${module.value}\` does not export \`${name.value}\``;
        if (global) {
          context.report(name, {
            message: `${problem}; it only loads it, from \`${global.module}\``,
            hint: "load it from the file that defines it, or export it with an assignment",
          });
        } else {
          const exported = (): string[] =>
            [...globals]
              .filter(([each, { kind }]) => kind !== "loaded" && !each.startsWith("_"))
              .map(([each]) => each);
          context.report(name, problem + context.analysis.speller.didYouMean(name.value, exported));
        }
      }
    },
  },
});
