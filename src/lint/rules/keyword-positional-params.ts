import { dottedName, isPositional } from "../../syntax/calls";
import type { Argument, Call, Keyword } from "../../syntax/nodes";
import { hasCommentsIn } from "../../syntax/patch/items";
import { replace } from "../../text/edit";
import { defineRule, forEachOf, type RuleContext } from "../rule";

const POSITIONAL_ONLY = new Map([
  ...["all", "any"].map((name) => [name, ["elements"]] as const),
  ...["bool", "dir", "int", "len", "list", "repr", "select", "str", "tuple", "type"].map(
    (name) => [name, ["x"]] as const,
  ),
  ["hasattr", ["x", "name"]],
  ["getattr", ["x", "name", "default"]],
] as (readonly [string, readonly string[]])[]);

/**
 * A keyword for a parameter that a built-in function takes by position only.
 *
 * Bazel once accepted these names, and now rejects them.
 *
 * @bad defs.bzl
 * SIZE = getattr(CONFIG, "size", default = 0)
 * @good
 * SIZE = getattr(CONFIG, "size", 0)
 * @fix Removes the keywords. It is safe, unless the file defines a function of that name itself.
 */
export default defineRule({
  name: "keyword-positional-params",
  preset: "buildifier",
  calls: forEachOf(
    [...POSITIONAL_ONLY.keys()].flatMap((name) => [name, `native.${name}`]),
    check,
  ),
});

function check({ callee, args }: Call, context: RuleContext): void {
  if (args.every(isPositional)) return;
  const name = dottedName(callee).replace("native.", "");
  const isNeedless = (arg: Argument, index: number): arg is Keyword =>
    arg.kind === "Keyword" && arg.name.name === POSITIONAL_ONLY.get(name)?.[index];
  const keywords = args.filter(isNeedless);
  const edits = keywords.map(({ start, value }) => replace({ start, end: value.start }, ""));
  const staysInOrder = args
    .slice(0, args.findLastIndex(isNeedless))
    .every((arg, index) => isPositional(arg) || isNeedless(arg, index));
  const safe = callee.kind !== "Identifier" || context.analysis.isBuiltIn(callee);
  const canFix = staysInOrder && !edits.some((edit) => hasCommentsIn(context.tree, edit));
  const fix = canFix ? { title: "remove the keyword", safe, edits } : undefined;
  for (const keyword of keywords)
    context.report(keyword, { message: `\`${name}\` takes \`${keyword.name.name}\` by position only`, fix });
}
