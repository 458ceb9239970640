import { hasLoadableEnding } from "../../bazel/file-kinds";
import { labelProblem } from "../../bazel/label-syntax";
import { calledName, isPositional } from "../../syntax/calls";
import type { Call, Expression, StringLiteral } from "../../syntax/nodes";
import { isBazelsDeclaration } from "../../semantics/macros/declared-targets";
import { isBazelsOwn } from "../../semantics/names/definitions";
import { defineRule, type RuleContext } from "../rule";

/** These hold labels in every built-in rule that has them. */
const LABEL_ATTRIBUTES = new Set(
  `actual compatible_with constraint_setting constraint_values data default_visibility deps exec_compatible_with
  exports hdrs implementation_deps main outs plugins resources runtime_deps srcs target_compatible_with tests
  textual_hdrs toolchains tools visibility`.split(/\s+/),
);
const PLACEHOLDER = /[{%$<]|\w@/;

/**
 * A string that has to be a label, but is not a valid one.
 *
 * Bazel rejects it. The rule checks loads, `Label()`, the keys of `select()`, and the label attributes of
 * Bazel's own rules, also when they are loaded from `@rules_cc` and its like. It leaves the arguments of a macro
 * alone, since a macro can take any text as `deps`. Whether the target exists is not checked.
 *
 * @bad BUILD
 * filegroup(name = "docs", srcs = ["//manual/:pages"])
 * @good
 * filegroup(name = "docs", srcs = ["//manual:pages"])
 */
export default defineRule({
  name: "invalid-label",
  preset: "recommended",
  severity: "error",
  nodes: {
    Load({ module }, context) {
      const isLoadable = hasLoadableEnding(module.value) || PLACEHOLDER.test(module.value);
      check(module, context, isLoadable ? undefined : "a load must name a .bzl or .scl file");
    },
    Call(call, context) {
      if (!context.analysis.isBazel || !isBazelsDeclaration(context.analysis, call)) return;
      for (const arg of call.args) {
        if (arg.kind === "Keyword" && LABEL_ATTRIBUTES.has(arg.name.name)) checkValue(arg.value, context);
      }
    },
  },
  calls: {
    Label(call, context) {
      const label = argumentOfBuiltIn(call, context);
      if (label?.kind === "String") check(label, context);
    },
    select(call, context) {
      const choices = argumentOfBuiltIn(call, context);
      if (choices?.kind !== "Dict") return;
      for (const { key } of choices.items) if (key.kind === "String") check(key, context);
    },
  },
});

function check(label: StringLiteral, context: RuleContext, otherwise?: string): void {
  const problem = labelProblem(label.value) ?? otherwise;
  const file = problem === undefined ? null : context.analysis.bazelFile;
  if (!file || (file.isTemplate && PLACEHOLDER.test(label.value))) return;
  context.report(label, `this label is not valid: ${problem}`);
}

function checkValue(value: Expression, context: RuleContext): void {
  if (value.kind === "String") return check(value, context);
  for (const part of partsOf(value, context)) checkValue(part, context);
}

/** The parts of an attribute's value that reach the rule unchanged. */
function partsOf(value: Expression, context: RuleContext): readonly Expression[] {
  switch (value.kind) {
    case "List":
      return value.items;
    case "Conditional":
      return [value.whenTrue, value.whenFalse];
    case "Binary":
      // Strings can be added too, so a part is whole only if it is a list.
      return value.operators.every((operator) => operator === "+")
        ? value.operands
            .flatMap((operand) => (operand.kind === "Call" ? partsOf(operand, context) : operand))
            .filter(({ kind }) => kind === "List")
        : [];
    case "Call": {
      const choices = calledName(value) === "select" ? argumentOfBuiltIn(value, context) : undefined;
      return choices?.kind === "Dict" ? choices.items.map((entry) => entry.value) : [];
    }
    default:
      return [];
  }
}

function argumentOfBuiltIn(
  { callee, args: [first] }: Call,
  { analysis }: RuleContext,
): Expression | undefined {
  return callee.kind === "Identifier" && isBazelsOwn(analysis, callee) && isPositional(first)
    ? first
    : undefined;
}
