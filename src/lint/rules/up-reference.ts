import { stringsOf } from "../../semantics/macros/attribute-parts";
import { firstArgument, isPositional } from "../../syntax/calls";
import type { StringLiteral } from "../../syntax/nodes";
import { onGlobs } from "../handlers/globs";
import { onLabels } from "../handlers/labels";
import { defineRule, type RuleContext } from "../rule";

/**
 * A path with `..` in a label, a `glob` or `exports_files`.
 *
 * A file belongs to one package, and is named by its path from there. Others reach it through that package's
 * label. Attributes that hold folders or flags, such as `includes` and `copts`, are not reported.
 *
 * @bad app/BUILD
 * filegroup(name = "texts", srcs = ["../legal/terms.txt"])
 * @good
 * filegroup(name = "texts", srcs = ["//legal:terms.txt"])
 */
export default defineRule({
  name: "up-reference",
  preset: "damp",
  kinds: ["build"],
  nodes: onLabels(({ literal }, context) => check(literal, context)),
  calls: {
    ...onGlobs((call, context) => {
      const patterns = firstArgument(call, "include");
      for (const pattern of patterns ? stringsOf(patterns) : []) check(pattern, context);
    }),
    exports_files({ args: [files] }, context) {
      // As `srcs = ...` they are among the labels.
      if (!isPositional(files) || !context.analysis.isBazel) return;
      for (const file of stringsOf(files)) check(file, context);
    },
  },
});

function check(path: StringLiteral, context: RuleContext): void {
  if (/(^|[/:])\.\.(\/|$)/.test(path.value))
    context.report(
      path,
      "this path goes up with `..`; name the file from its own package, as `//package:file`",
    );
}
