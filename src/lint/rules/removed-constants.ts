import { replace } from "../../text/edit";
import { defineRule } from "../rule";

const CONSTANTS = { "package-name": "PACKAGE_NAME", "repository-name": "REPOSITORY_NAME" };

/**
 * The constant `{{constant}}`.
 *
 * Bazel has removed it. `{{call}}` gives the same value.
 *
 * @bad defs.bzl
 * def where():
 *     return {{constant}}
 * @good
 * def where():
 *     return {{call}}
 * @fix Writes the call. It is safe.
 */
export default Object.entries(CONSTANTS).map(([name, constant]) => {
  const call = `native.${constant.toLowerCase()}()`;
  return defineRule({
    name,
    preset: "buildifier",
    kinds: ["bzl"],
    words: { constant, call },
    globals: {
      [constant](use, context) {
        const fix = { title: `write \`${call}\``, safe: true, edits: [replace(use, call)] };
        const isInFString = context.tree.tokens.start(context.tree.tokens.indexAt(use.start)) !== use.start;
        context.report(use, {
          message: `\`${constant}\` has been removed; use \`${call}\``,
          fix: isInFString ? undefined : fix,
        });
      },
    },
  });
});
