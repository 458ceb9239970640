import { findKeyword, isName } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import { removeArgument } from "../../syntax/patch/expressions";
import { isAction } from "../../semantics/shell/actions";
import { ingredientsOf } from "../../semantics/names/origins";
import { defineRule, forEachOf, type RuleContext } from "../rule";

/**
 * An action with `use_default_shell_env = True`.
 *
 * It gets the host's `PATH` and whatever `--action_env` passes, so it can run tools that nothing declares. Give
 * the variables that it needs in `env`, and its programs in `tools`.
 *
 * @bad defs.bzl
 * def pack(ctx, out):
 *     ctx.actions.run(executable = ctx.executable.packer, outputs = [out], use_default_shell_env = True)
 * @good
 * def pack(ctx, out):
 *     ctx.actions.run(executable = ctx.executable.packer, outputs = [out])
 * @fix Removes the argument. It is unsafe, since the action may need the host's variables.
 */
export default defineRule({
  name: "default-shell-env",
  preset: "hermetic",
  kinds: ["bzl"],
  calls: forEachOf(["*.run", "*.run_shell"], (call: Call, context: RuleContext) => {
    const flag = findKeyword(call, "use_default_shell_env");
    if (!flag || !isAction(call, "run", "run_shell")) return;
    if (!ingredientsOf(context.analysis, flag.value).every((value) => isName(value, "True"))) return;
    context.report(flag, {
      message: "this action inherits the host's environment; give what it needs in `env` and `tools`",
      fix: { title: "remove it", safe: false, edits: removeArgument(context.tree, call, flag) },
    });
  }),
});
