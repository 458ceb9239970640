import { implementationOf, targetCallsOf } from "../../semantics/macros/macros";
import { hasUnpacking } from "../../semantics/names/signatures";
import { findKeyword, isName } from "../../syntax/calls";
import { insertItem } from "../../syntax/patch/items";
import { defineRule } from "../rule";

/**
 * A symbolic macro that does not pass `visibility` to its main target.
 *
 * A target in a symbolic macro is private to the macro's own package unless it says otherwise. So callers cannot
 * use it, whatever visibility they ask for.
 *
 * @bad defs.bzl
 * def _bundle_impl(name, visibility):
 *     native.filegroup(name = name)
 *
 * bundle = macro(implementation = _bundle_impl)
 * @good
 * def _bundle_impl(name, visibility):
 *     native.filegroup(name = name, visibility = visibility)
 *
 * bundle = macro(implementation = _bundle_impl)
 * @fix Passes it on. It is unsafe, since more packages can then depend on the target.
 */
export default defineRule({
  name: "unused-macro-visibility",
  preset: "macros",
  kinds: ["bzl"],
  calls: {
    macro(declaration, context) {
      const { analysis, tree } = context;
      const def = implementationOf(analysis, declaration);
      const parameter = def?.parameters.find(({ name }) => name?.name === "visibility")?.name;
      if (!def || !parameter) return;
      // With `**`, it may have been put into the dict.
      const isUsed = analysis.scopes.bindingOf(parameter)?.uses.length !== 0;
      for (const call of targetCallsOf(analysis, def)) {
        if (!isName(findKeyword(call, "name")?.value, "name") || findKeyword(call, "visibility")) continue;
        if (isUsed && hasUnpacking(call)) continue;
        const last = call.args.findLastIndex(({ kind }) => kind === "Keyword");
        const edits = insertItem(tree, call.args, last + 1, "visibility = visibility");
        context.report(call.callee, {
          message: "the macro's main target ignores the caller's visibility; add `visibility = visibility`",
          fix: { title: "pass it on", safe: false, edits },
        });
      }
    },
  },
});
