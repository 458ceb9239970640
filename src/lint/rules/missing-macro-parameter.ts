import { isBazelsOwn, parametersOf } from "../../semantics/names/definitions";
import { firstArgument } from "../../syntax/calls";
import { listOfCode } from "../list-of-code";
import { defineRule } from "../rule";

/**
 * A symbolic macro whose implementation has no `name` or no `visibility` parameter.
 *
 * Bazel passes both to every implementation, so each call of this macro fails.
 *
 * @bad defs.bzl
 * def _bundle_impl(name):
 *     native.filegroup(name = name)
 *
 * bundle = macro(implementation = _bundle_impl)
 * @good
 * def _bundle_impl(name, visibility):
 *     native.filegroup(name = name, visibility = visibility)
 *
 * bundle = macro(implementation = _bundle_impl)
 */
export default defineRule<{ allowKwargs: boolean }>({
  name: "missing-macro-parameter",
  preset: "macros",
  kinds: ["bzl"],
  options: {
    allowKwargs: { default: true, description: "whether `**kwargs` may take the two, as Bazel allows." },
  },
  calls: {
    macro(call, context) {
      const { analysis, options } = context;
      const given = firstArgument(call, "implementation");
      if (given?.kind !== "Identifier" || call.callee.kind !== "Identifier") return;
      const parameters = isBazelsOwn(analysis, call.callee) && parametersOf(analysis, given);
      if (!parameters || (options.allowKwargs && parameters.some(({ prefix }) => prefix === "**"))) return;
      const missing = ["name", "visibility"].filter(
        (wanted) => !parameters.some(({ name }) => name === wanted),
      );
      if (missing.length === 0) return;
      const names = listOfCode(missing, "and");
      context.report(
        given,
        `\`${given.name}\` must take ${names}, which Bazel passes to every symbolic macro`,
      );
    },
  },
});
