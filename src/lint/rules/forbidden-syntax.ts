import { FORM_CHECKS, type Check } from "../../syntax/checks/checker";
import { checkReassignedGlobals } from "../../syntax/checks/names";
import type { StaticError } from "../../syntax/checks/static-error";
import type { Node, SetLiteral } from "../../syntax/nodes";
import type { Site } from "../../syntax/scopes";
import { defineRule, type RuleContext } from "../rule";
import { checkInBazel, reportError } from "../static-errors";

const FORM_HANDLERS = Object.fromEntries(
  Object.entries(FORM_CHECKS).map(([kind, check]) => [kind, checkInBazel(check as Check<Node>, reportForm)]),
);
const checkGlobals = checkInBazel(checkReassignedGlobals, reportReassignment);

/**
 * Syntax that Bazel rejects, everywhere or in this kind of file.
 *
 * larkit reads every dialect of Starlark, and Bazel's is among the strictest:
 *
 * | Where | Rejected |
 * | --- | --- |
 * | Every file | `while`, f-strings, bytes, set literals, `a < b < c`, `0755`, `0b1`, `1L`, `...` outside a type, `/` among parameters, arguments or parameters out of order, an assignment to what is no variable, and `return`, `break`, `continue` or `load` out of place |
 * | .bzl, .scl, the prelude | `if` and `for` statements outside a function, a load below another statement, and a global that is bound twice |
 * | BUILD, WORKSPACE | `def`, `lambda`, `if` and `for` statements, types, `*args` and `**kwargs` |
 * | MODULE.bazel, REPO.bazel, VENDOR.bazel | The same, `load`, and a global that is bound twice. MODULE.bazel allows `**` before a dict literal |
 *
 * `larkit verify` makes the same checks of the files that it loads. In a BUILD file, `*args` and `**kwargs` are left
 * to `build-args-kwargs`. A second `x = ...` is left to `redefined-variable`, and a second load of a name to `load`.
 *
 * @bad BUILD
 * for name in ["guide", "manual"]:
 *     filegroup(name = name)
 * @good
 * [filegroup(name = name) for name in ["guide", "manual"]]
 */
export default defineRule({
  name: "forbidden-syntax",
  preset: "recommended",
  severity: "error",
  nodes: {
    ...FORM_HANDLERS,
    File(file, context) {
      FORM_HANDLERS.File?.(file, context);
      if (context.analysis.bazelFile) checkGlobals(context.analysis.scopes, context);
    },
  },
});

function reportForm(error: StaticError, context: RuleContext): void {
  if (error.kind === "unpacked-argument" && context.kind === "build") return;
  if (error.node.kind === "Set" && isPlaceholder(error.node, context)) return;
  reportError(error, context);
}

function reportReassignment(error: StaticError, context: RuleContext): void {
  const { scopes, bazelFile } = context.analysis;
  const sites = scopes.bindingAt(error.node.start)?.sites ?? [];
  const [first] = sites;
  const own = sites.find(({ name }) => name === error.node);
  // A template may hold alternatives, of which one is kept.
  if (!first || !own || bazelFile?.isTemplate) return;
  if (first.by.kind === "LoadSymbol" && own.by.kind === "LoadSymbol") return;
  if (isPlainAssignment(first) && isPlainAssignment(own)) return;
  reportError(error, context);
}

function isPlainAssignment({ name, by }: Site): boolean {
  return by.kind === "Assignment" && by.operator === "=" && by.target === name;
}

/** Whether this is `{name}` or `{{name}}` in a template, which only happens to parse as a set. */
function isPlaceholder({ items }: SetLiteral, context: RuleContext): boolean {
  const [item] = items;
  if (items.length > 1 || !item) return false;
  if (context.analysis.bazelFile?.isTemplate === true || item.kind === "Set") return true;
  return item.kind === "Identifier" && context.analysis.isBuiltIn(item);
}
