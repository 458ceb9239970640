import type { Analysis } from "../../semantics/analysis";
import { implementationOf } from "../../semantics/macros/macros";
import { ingredientsOf, originOf } from "../../semantics/names/origins";
import { hasUnpacking } from "../../semantics/names/signatures";
import { isAction } from "../../semantics/shell/actions";
import { isToolchainMember } from "../../semantics/shell/hermetic-toolchain";
import { dottedName, findKeyword } from "../../syntax/calls";
import type { Call, Def, Expression, Node } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walker.generated";
import { appendToKeyword } from "../append-to-keyword";
import { defineRule, forEachOf, type RuleContext } from "../rule";

/**
 * A rule that runs a shell but does not list `hermetic_toolchain.type` in its `toolchains`.
 *
 * Only a rule that lists it can get the hermetic tools. A rule needs it if its implementation, or a function of
 * the same file that this calls, uses `run_shell` or `hermetic_toolchain.get`. The same goes for an aspect.
 *
 * @bad defs.bzl
 * load("//build/kernel/kleaf:hermetic_tools.bzl", "hermetic_toolchain")
 *
 * def _idle_impl(ctx):
 *     hermetic = hermetic_toolchain.get(ctx)
 *     ctx.actions.run_shell(command = hermetic.setup + "true", tools = hermetic.deps)
 *
 * idle = rule(implementation = _idle_impl)
 * @good
 * load("//build/kernel/kleaf:hermetic_tools.bzl", "hermetic_toolchain")
 *
 * def _idle_impl(ctx):
 *     hermetic = hermetic_toolchain.get(ctx)
 *     ctx.actions.run_shell(command = hermetic.setup + "true", tools = hermetic.deps)
 *
 * idle = rule(implementation = _idle_impl, toolchains = [hermetic_toolchain.type])
 * @fix Adds it, where the implementation already asks for the toolchain and `toolchains` is a list or is left out. It is safe.
 */
export default defineRule({
  name: "missing-hermetic-toolchain",
  preset: "kleaf",
  kinds: ["bzl"],
  calls: forEachOf(["rule", "aspect"], (call: Call, context: RuleContext) => {
    const { analysis, tree } = context;
    const mayNeedIt = analysis.once("may need hermetic tools", () =>
      /run_shell|hermetic_toolchain/.test(tree.source.text),
    );
    const def = mayNeedIt && analysis.isBazel && implementationOf(analysis, call);
    if (!def) return;
    const calls = callsReachedFrom(analysis, def);
    const getter = calls.find(({ callee }) => isToolchainMember(analysis, callee, "get"))?.callee;
    if (!getter && !calls.some((each) => isAction(each, "run_shell"))) return;
    const given = findKeyword(call, "toolchains");
    const mayBeIt = (value: Expression): boolean =>
      isToolchainMember(analysis, value, "type") ||
      /hermetic/i.test(tree.source.text.slice(value.start, value.end)) ||
      // A rule that asks for the toolchain may well get its type from a list in another file.
      (getter !== undefined && value.kind !== "String" && !isCcToolchain(value));
    const mayHaveIt = given
      ? ingredientsOf(analysis, given.value).some(mayBeIt)
      : hasUnpacking(call) || findKeyword(call, "parent") !== undefined;
    if (mayHaveIt) return;
    const type = getter?.kind === "Dot" && `${dottedName(getter.object)}.type`;
    const edits = type && appendToKeyword(tree, call, "toolchains", { item: type, whole: `[${type}]` });
    context.report(given ?? call.callee, {
      message: `\`${def.name.name}\` needs the hermetic tools; add \`hermetic_toolchain.type\` to \`toolchains\``,
      fix: edits ? { title: "add it", safe: true, edits } : undefined,
    });
  }),
});

function isCcToolchain(value: Expression): boolean {
  return value.kind === "Call" && /^use_c(c|pp)_toolchain$/.test(dottedName(value.callee));
}

function callsReachedFrom(analysis: Analysis, start: Def): Call[] {
  const calls: Call[] = [];
  const functions = new Set([start]);
  const visit = (node: Node): void => {
    if (node.kind === "Call") {
      calls.push(node);
      const origin = originOf(analysis, node.callee);
      if (origin?.kind === "function") functions.add(origin.def);
    }
    forEachChild(node, visit);
  };
  for (const def of functions) visit(def);
  return calls;
}
