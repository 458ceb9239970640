import { findKeyword } from "../../syntax/calls";
import { isAction } from "../../semantics/shell/actions";
import { Gap, textsOf } from "../../semantics/shell/texts";
import { defineRule } from "../rule";

const BLANKS_AND_COMMENTS = /^(?:\s|#[^\n]*\n)*/;

/**
 * A `run_shell` command that does not start with the hermetic toolchain's `setup`.
 *
 * `setup` points `PATH` at the hermetic tools, so whatever runs before it, or without it, comes from the host.
 * A command whose start is made elsewhere is trusted.
 *
 * @bad defs.bzl
 * def _stamp_impl(ctx):
 *     hermetic = hermetic_toolchain.get(ctx)
 *     ctx.actions.run_shell(command = "touch " + ctx.outputs.out.path, tools = hermetic.deps)
 * @good
 * def _stamp_impl(ctx):
 *     hermetic = hermetic_toolchain.get(ctx)
 *     ctx.actions.run_shell(command = hermetic.setup + "touch " + ctx.outputs.out.path, tools = hermetic.deps)
 */
export default defineRule({
  name: "missing-hermetic-setup",
  preset: "kleaf",
  kinds: ["bzl"],
  calls: {
    "*.run_shell"(call, context) {
      const command = findKeyword(call, "command");
      if (!command || !isAction(call, "run_shell")) return;
      const bare = textsOf(context.analysis, command.value)
        .map((text) => text.replace(BLANKS_AND_COMMENTS, ""))
        .find((text) => text !== "" && !text.startsWith(Gap.Setup) && !text.startsWith(Gap.Anything));
      if (bare === undefined) return;
      context.report(command, {
        message: bare.includes(Gap.Setup)
          ? "part of this command runs before the hermetic `setup`"
          : "this command runs with the host's `PATH`",
        hint: "start it with the `setup` of `hermetic_toolchain.get(ctx)`",
      });
    },
  },
});
