import { ruleSeenByBuildifier } from "../../semantics/macros/rule-search";
import { headOf } from "../functions";
import { defineRule } from "../rule";

/**
 * A public macro with no `name` parameter.
 *
 * Tools find a call in a BUILD file by its name. A function is a macro if it calls a rule, directly or through
 * other functions, also in other files. If it is only a helper, start its name with `_`. With `buildtools` 8.5.1,
 * what `macro()` makes counts as a rule.
 *
 * @bad defs.bzl
 * def docs():
 *     native.filegroup(name = "docs")
 * @good
 * def docs(name):
 *     native.filegroup(name = name)
 */
export default defineRule({
  name: "unnamed-macro",
  preset: "buildifier",
  kinds: ["bzl"],
  nodes: {
    Def(def, context) {
      const { name } = def.name;
      const takesName = def.parameters.some(
        (parameter) => parameter.prefix === "**" || parameter.name?.name === "name",
      );
      if (takesName || name.startsWith("_") || context.ancestors.length > 1) return;
      const rule = ruleSeenByBuildifier(context.analysis, name);
      if (rule === undefined) return;
      const hint = "add one, or start the function's name with `_` if it is only a helper";
      context.report(headOf(def), {
        message: `\`${name}\` declares targets, through \`${rule}\`, but has no \`name\` parameter`,
        hint,
      });
    },
  },
});
