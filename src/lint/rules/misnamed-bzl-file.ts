import { exportsOf } from "../../semantics/names/exports";
import { defineRule } from "../rule";

/**
 * A .bzl file that is not named after a rule or macro that it exports.
 *
 * When the two agree, the name of a rule tells where to load it from. A file with only functions, providers and
 * constants is not reported.
 *
 * @bad tools.bzl
 * def manual(name):
 *     native.filegroup(name = name)
 * @good manual.bzl
 * def manual(name):
 *     native.filegroup(name = name)
 */
export default defineRule<{ allow: readonly string[] }>({
  name: "misnamed-bzl-file",
  preset: "pigweed",
  kinds: ["bzl"],
  oncePerFile: true,
  options: { allow: { default: [], description: "names that any file may have, such as `defs.bzl`." } },
  nodes: {
    File(_, context) {
      const file = context.tree.source.path.replace(/.*[\\/]/, "");
      if (
        !file.endsWith(".bzl") ||
        context.analysis.bazelFile?.isTemplate ||
        context.options.allow.includes(file)
      )
        return;
      const exported = exportsOf(context.analysis);
      const [first, second] = exported.filter(({ what }) => what === "rule" || what === "macro");
      if (!first || exported.some(({ name }) => `${name.name}.bzl` === file)) return;
      const advice = second
        ? "name it after the main one, or split it"
        : `name it \`${first.name.name}.bzl\``;
      context.report(first.name, `\`${file}\` is not named after a rule or macro that it exports; ${advice}`);
    },
  },
});
