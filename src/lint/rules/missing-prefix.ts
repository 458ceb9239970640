import { exportsOf } from "../../semantics/names/exports";
import { defineRule } from "../rule";

/**
 * An exported rule, macro or constant whose name lacks the project's prefix.
 *
 * The prefix shows where a symbol comes from, and keeps it from clashing with another project's. Constants have
 * it in upper case. Providers, and functions that declare no target, need none.
 *
 * @options {"prefix": "acme_"}
 * @bad defs.bzl
 * def manual(name):
 *     native.filegroup(name = name)
 * @good
 * def acme_manual(name):
 *     native.filegroup(name = name)
 */
export default defineRule<{ prefix: string }>({
  name: "missing-prefix",
  preset: "pigweed",
  kinds: ["bzl"],
  options: { prefix: { default: "pw_", description: "what the names start with. `pw` means `pw_`." } },
  nodes: {
    File(_, context) {
      const prefix = context.options.prefix.replace(/(?<=[^_])$/, "_");
      for (const { name, what } of exportsOf(context.analysis)) {
        const wanted = what === "constant" ? prefix.toUpperCase() : prefix.toLowerCase();
        if (what === "other" || name.name.startsWith(wanted)) continue;
        context.report(
          name,
          `the ${what} \`${name.name}\` is exported; start its name with \`${wanted}\`, or with \`_\` to keep it private`,
        );
      }
    },
  },
});
