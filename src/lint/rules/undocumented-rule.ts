import { calledName } from "../../syntax/calls";
import { lacksDoc, publicDefinitions, RULE_DEFINERS } from "../../semantics/names/public-definitions";
import { defineRule } from "../rule";

/**
 * A public rule, symbolic macro, aspect, repository rule or module extension with no `doc`.
 *
 * A reference page takes its description from `doc`. Neither a comment nor the docstring of the implementation
 * gets there.
 *
 * @bad defs.bzl
 * archive = rule(implementation = _archive_impl)
 * @good
 * archive = rule(implementation = _archive_impl, doc = "Packs files into an archive.")
 */
export default defineRule({
  name: "undocumented-rule",
  preset: "docs",
  kinds: ["bzl"],
  nodes: {
    File(file, context) {
      for (const { name, call } of publicDefinitions(file, context.analysis, RULE_DEFINERS)) {
        if (!lacksDoc(call)) continue;
        context.report(name, {
          message: `the ${calledName(call).replace("_", " ")} \`${name.name}\` is public, but has no \`doc\``,
          hint: 'say what it does in `doc = "..."`',
        });
      }
    },
  },
});
