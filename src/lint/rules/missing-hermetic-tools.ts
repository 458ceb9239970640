import { enclosingFunction, ingredientsOf } from "../../semantics/names/origins";
import { hasUnpacking } from "../../semantics/names/signatures";
import { isAction } from "../../semantics/shell/actions";
import { toolsVariableAt } from "../../semantics/shell/hermetic-toolchain";
import { dottedName, findKeyword } from "../../syntax/calls";
import type { Expression } from "../../syntax/nodes";
import { appendToKeyword } from "../append-to-keyword";
import { defineRule } from "../rule";

/**
 * A `run_shell` whose `tools` lack the hermetic toolchain's `deps`.
 *
 * Without them, the programs that `setup` puts on `PATH` are not in the sandbox. They may be given alone, in a
 * list, or within a depset. Tools that are gathered elsewhere are trusted.
 *
 * @bad defs.bzl
 * load("//build/kernel/kleaf:hermetic_tools.bzl", "hermetic_toolchain")
 *
 * def _idle_impl(ctx):
 *     hermetic = hermetic_toolchain.get(ctx)
 *     ctx.actions.run_shell(command = hermetic.setup + "true")
 * @good
 * load("//build/kernel/kleaf:hermetic_tools.bzl", "hermetic_toolchain")
 *
 * def _idle_impl(ctx):
 *     hermetic = hermetic_toolchain.get(ctx)
 *     ctx.actions.run_shell(command = hermetic.setup + "true", tools = hermetic.deps)
 * @fix Adds them, where the function already has the toolchain and `tools` is a list or is left out. It is safe.
 */
export default defineRule({
  name: "missing-hermetic-tools",
  preset: "kleaf",
  kinds: ["bzl"],
  calls: {
    "*.run_shell"(call, context) {
      const { analysis, tree } = context;
      const tools = findKeyword(call, "tools");
      if (!isAction(call, "run_shell") || call.args.length === 0) return;
      if (tools ? ingredientsOf(analysis, tools.value).some(mayHoldThem) : hasUnpacking(call)) return;
      const def = enclosingFunction(context.ancestors);
      const variable = def && toolsVariableAt(analysis, def, call);
      const deps = variable && `${variable}.deps`;
      const edits = deps && appendToKeyword(tree, call, "tools", { item: deps, whole: deps });
      context.report(tools ?? call.callee, {
        message: "this action does not depend on the hermetic tools",
        hint: "add the `deps` of `hermetic_toolchain.get(ctx)` to `tools`",
        fix: edits ? { title: "add them", safe: true, edits } : undefined,
      });
    },
  },
});

function mayHoldThem(value: Expression): boolean {
  const name = dottedName(value);
  if (name === "None" || /^ctx\.(attr|executable|files?)\./.test(name)) return false;
  return value.kind !== "Dot" || /(deps|tools)$/.test(value.name);
}
