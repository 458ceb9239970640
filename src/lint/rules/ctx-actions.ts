import { hasUnpacking } from "../../semantics/names/signatures";
import { findKeyword } from "../../syntax/calls";
import type { Argument, Call } from "../../syntax/nodes";
import { renameField, renameKeyword } from "../../syntax/patch/expressions";
import { replace, type TextEdit } from "../../text/edit";
import { defineRule, type RuleContext } from "../rule";

const SUCCESSORS = new Map([
  ["new_file", "declare_file"],
  ["experimental_new_directory", "declare_directory"],
  ["file_action", "write"],
  ["action", "run"],
  ["empty_action", "do_nothing"],
  ["template_action", "expand_template"],
]);

/**
 * An old method of `ctx` for declaring files and actions.
 *
 * Bazel has removed `ctx.action`, `ctx.new_file` and their kin. Their successors are on `ctx.actions`.
 *
 * @bad defs.bzl
 * def _impl(ctx):
 *     ctx.file_action(output = ctx.outputs.out, content = "", executable = True)
 * @good
 * def _impl(ctx):
 *     ctx.actions.write(output = ctx.outputs.out, content = "", is_executable = True)
 * @fix Calls the successor. It is safe, except with `*args` or `**kwargs`, and for `new_file` with two arguments, whose first could be a root rather than a sibling. With three there is none.
 */
export default defineRule({
  name: "ctx-actions",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    "ctx.*"(call, context) {
      const { callee } = call;
      const listed = callee.kind === "Dot" ? SUCCESSORS.get(callee.name) : undefined;
      if (callee.kind !== "Dot" || listed === undefined) return;
      const successor = listed === "run" && findKeyword(call, "command") ? "run_shell" : listed;
      const others = adaptArguments(call, successor, context);
      const isUnpacked = hasUnpacking(call);
      const safe = !isUnpacked && (successor !== "declare_file" || call.args.length < 2);
      const fix = others && {
        title: `call \`ctx.actions.${successor}\``,
        safe,
        edits: [renameField(callee, `actions.${successor}`), ...others],
      };
      context.report(callee, {
        message: `\`ctx.${callee.name}\` has been replaced by \`ctx.actions.${successor}\``,
        fix,
      });
    },
  },
});

function adaptArguments(
  call: Call,
  successor: string,
  { tree: { source } }: RuleContext,
): TextEdit[] | undefined {
  const executable = findKeyword(call, "executable");
  if (executable && (successor === "write" || successor === "expand_template"))
    return [renameKeyword(executable, "is_executable")];
  const [sibling, name, ...more] = call.args;
  if (successor !== "declare_file" || !sibling || !name) return [];
  if (more.length > 0 || sibling.kind === "Unpack" || name.kind === "Unpack") return undefined;
  const valueOf = (arg: Argument): string => source.slice(arg.kind === "Keyword" ? arg.value : arg);
  return [replace(sibling, valueOf(name)), replace(name, `sibling = ${valueOf(sibling)}`)];
}
