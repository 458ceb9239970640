import { followsNamingRule } from "../../bazel/macro-names";
import { findKeyword } from "../../syntax/calls";
import { implementationOf, targetCallsOf } from "../../semantics/macros/macros";
import { originOf } from "../../semantics/names/origins";
import { Gap, showGaps, textsOf } from "../../semantics/shell/texts";
import { defineRule } from "../rule";

/**
 * A target in a symbolic macro whose name is not derived from the macro's.
 *
 * Each target and output file must be named `name`, or `name` followed by `_`, `-` or `.` and more. Bazel cannot
 * build any other. `larkit verify` checks the same on each real call, and so also sees computed names.
 *
 * @bad defs.bzl
 * def _bundle_impl(name, visibility):
 *     native.filegroup(name = "files_" + name, visibility = visibility)
 *
 * bundle = macro(implementation = _bundle_impl)
 * @good
 * def _bundle_impl(name, visibility):
 *     native.filegroup(name = name + "_files", visibility = visibility)
 *
 * bundle = macro(implementation = _bundle_impl)
 */
export default defineRule({
  name: "macro-target-name",
  preset: "macros",
  kinds: ["bzl"],
  calls: {
    macro(declaration, context) {
      const { analysis } = context;
      const def = implementationOf(analysis, declaration);
      for (const call of def ? targetCallsOf(analysis, def) : []) {
        const origin = originOf(analysis, call.callee);
        // A helper may make anything of its `name`, and only a built-in rule's outputs are known to be such.
        if (origin?.kind === "function") continue;
        const outs = origin?.kind === "native" ? findKeyword(call, "outs")?.value : undefined;
        const name = findKeyword(call, "name")?.value;
        const outputs = outs?.kind === "List" ? outs.items : [];
        for (const value of name ? [name, ...outputs] : outputs) {
          const stray = textsOf(analysis, value).find(breaksRule);
          if (stray === undefined) continue;
          context.report(value, {
            message: `a symbolic macro cannot declare \`${showGaps(stray.replaceAll(Gap.Name, "{name}"))}\``,
            hint: "use `name`, alone or followed by `_`, `-` or `.` and a suffix",
          });
        }
      }
    },
  },
});

function breaksRule(text: string): boolean {
  const isUndecided = text.replace(new RegExp(`^${Gap.Name}`), "").startsWith(Gap.Anything);
  return !isUndecided && !followsNamingRule(text, Gap.Name);
}
