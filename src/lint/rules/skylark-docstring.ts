import { docstringLiteralOf } from "../../syntax/docstring";
import type { Def, File } from "../../syntax/nodes";
import { defineRule, forEachOf, type RuleContext } from "../rule";
import { respellSkylark } from "../skylark";

/**
 * A docstring that calls the language Skylark.
 *
 * It was renamed Starlark in 2018, and newcomers will not find it under the old name.
 *
 * @bad defs.bzl
 * """Skylark rules for archives."""
 * @good
 * """Starlark rules for archives."""
 * @fix Writes the new name. It is unsafe where the word is part of a longer name.
 */
export default defineRule({
  name: "skylark-docstring",
  preset: "buildifier",
  nodes: forEachOf(["File", "Def"], (owner: File | Def, context: RuleContext) => {
    const docstring = context.ancestors.length <= 1 ? docstringLiteralOf(owner) : undefined;
    const fix = docstring && respellSkylark(context.tree.source, [docstring]);
    if (fix) context.report(docstring, { message: "the language is now called Starlark", fix });
  }),
});
