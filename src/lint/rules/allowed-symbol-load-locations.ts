import { listOfCode } from "../list-of-code";
import { defineRule, listFor, type ListsByKey } from "../rule";

/**
 * A symbol that is loaded from another file than the one prescribed for it.
 *
 * A project that wraps a rule wants everyone to use the wrapper. List the right files in this rule's options,
 * or in the table `AllowedSymbolLoadLocations`.
 *
 * @options {"locations": {"py_test": ["//tools:py.bzl"]}}
 * @bad BUILD
 * load("@rules_python//python:defs.bzl", "py_test")
 * @good
 * load("//tools:py.bzl", "py_test")
 */
export default defineRule<{ locations: ListsByKey }>({
  name: "allowed-symbol-load-locations",
  preset: "buildifier",
  options: {
    locations: {
      default: {},
      description: "for each symbol, the labels of the files that it may be loaded from.",
    },
  },
  nodes: {
    Load({ module, symbols }, context) {
      const { locations } = context.options;
      for (const { name } of symbols) {
        const allowed = listFor(locations, name.value) ?? context.tables.loadLocations.get(name.value);
        if (!allowed || allowed.includes(module.value)) continue;
        const places = listOfCode(allowed, "or");
        context.report(
          name,
          places ? `load \`${name.value}\` from ${places}` : `\`${name.value}\` may not be loaded`,
        );
      }
    },
  },
});
