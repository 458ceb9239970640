import { findKeyword } from "../../syntax/calls";
import type { Argument } from "../../syntax/nodes";
import { renameField, renameKeyword, surround } from "../../syntax/patch/expressions";
import { defineRule } from "../rule";

/**
 * `args.add()` with `before_each`, `join_with` or `map_fn`.
 *
 * `add` now takes one value. For several, Bazel has `add_all` and `add_joined`.
 *
 * @bad defs.bzl
 * def _impl(ctx):
 *     args = ctx.actions.args()
 *     args.add(ctx.files.srcs, join_with = ",")
 * @good
 * def _impl(ctx):
 *     args = ctx.actions.args()
 *     args.add_joined(ctx.files.srcs, join_with = ",")
 * @fix Calls `add_all` or `add_joined`. It is unsafe with `map_fn`, whose successor gets one item rather than the list, with both `before_each` and `join_with`, and with any other named or unpacked argument.
 */
export default defineRule({
  name: "ctx-args",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    "*.add"(call, context) {
      const { callee } = call;
      const [beforeEach, joinWith, mapFn] = ["before_each", "join_with", "map_fn"].map((name) =>
        findKeyword(call, name),
      );
      if (
        !(beforeEach ?? joinWith ?? mapFn) ||
        callee.kind !== "Dot" ||
        !context.analysis.guessedTypes.is(callee.object, "Args")
      )
        return;
      const successor = joinWith ? "add_joined" : "add_all";
      const others = [
        ...(mapFn ? [renameKeyword(mapFn, "map_each")] : []),
        ...(joinWith && beforeEach
          ? [renameKeyword(beforeEach, "format_each"), ...surround(beforeEach.value, "", ' + "%s"')]
          : []),
      ];
      const fix = {
        title: `call \`${successor}\``,
        safe: others.length === 0 && call.args.every(keepsItsMeaning),
        edits: [renameField(callee, successor), ...others],
      };
      context.report(call, { message: `\`add\` takes one value; use \`${successor}\` for several`, fix });
    },
  },
});

function keepsItsMeaning(arg: Argument): boolean {
  return arg.kind === "Keyword"
    ? ["before_each", "join_with"].includes(arg.name.name)
    : arg.kind !== "Unpack";
}
