import { labelProblem } from "../../bazel/label-syntax";
import { DEPENDENCY_ATTRIBUTE, isBuiltString } from "../../semantics/macros/attribute-parts";
import { wrappersOf, type Wrapper } from "../../semantics/macros/macros";
import { takesLabels } from "../../semantics/macros/written-labels";
import { calledName } from "../../syntax/calls";
import type { Argument, Node } from "../../syntax/nodes";
import { replace } from "../../text/edit";
import { defineRule, type RuleContext } from "../rule";

const ABSOLUTE = /^(@[\w.-]+(?=\/\/|$)|\/\/)[^\s{%$]*$/;
/** These mean the same from every repository, or are meant for the caller's. */
const NEEDS_NO_ANCHOR =
  /^(\/\/(conditions|visibility|command_line_option|external):|@bazel_tools\/\/)|:__(pkg|subpackages)__$/;

/**
 * A label that a macro hard-codes as a plain string.
 *
 * The string is resolved where the macro is called, so in another repository it names something else, or nothing.
 * `Label()` resolves it where it is written. Labels of the caller's package, such as `":" + name`, are not reported.
 *
 * @bad defs.bzl
 * def manual(name):
 *     native.filegroup(name = name, srcs = ["//docs:theme"])
 * @good
 * def manual(name):
 *     native.filegroup(name = name, srcs = [Label("//docs:theme")])
 * @fix Adds `Label()`. It is unsafe, because the caller's repository may be meant, or some code may expect a string.
 */
export default defineRule({
  name: "bare-label-in-macro",
  preset: "pigweed",
  kinds: ["bzl"],
  nodes: {
    String(literal, context) {
      const { value, text } = literal;
      const def = context.ancestors[1];
      if (def?.kind !== "Def" || !ABSOLUTE.test(value) || NEEDS_NO_ANCHOR.test(value)) return;
      const wrapper = wrappersOf(context.analysis).get(def);
      if (!wrapper || labelProblem(value) !== undefined || !isUsedAsLabel(wrapper, context)) return;
      context.report(literal, {
        message: `this label is resolved in the caller's repository; write \`Label(${text})\``,
        fix: { title: "add `Label()`", safe: false, edits: [replace(literal, `Label(${text})`)] },
      });
    },
  },
});

/** Whether the current string goes whole into an attribute, or into a parameter or variable that is named like one. */
function isUsedAsLabel({ def, targets }: Wrapper, { analysis, ancestors, tables }: RuleContext): boolean {
  const index = ancestors.findLastIndex((node) => !passesOn(node));
  const above = ancestors[index - 1];
  const user = ancestors[index];
  const between = ancestors.slice(index + 1);
  const isInSelect = between.some(({ kind }) => kind === "Call");
  // Any other dict may be the macro's own data.
  if (!isInSelect && between.some(({ kind }) => kind === "Dict"))
    return user?.kind === "Keyword" && user.name.name === "flag_values";
  const holdsLabels = (variable: Argument | undefined): boolean => {
    const name = nameOf(variable);
    return DEPENDENCY_ATTRIBUTE.test(name) || takesLabels("", name, tables) === true;
  };
  switch (user?.kind) {
    case "Keyword": {
      const byCall = analysis.once(
        `targets of the wrapper at ${def.start}`,
        () => new Map(targets.map((each) => [each.call, each])),
      );
      const target = above?.kind === "Call" ? byCall.get(above) : undefined;
      return (
        target !== undefined && (isInSelect || takesLabels(target.kind, user.name.name, tables) !== false)
      );
    }
    case "Parameter":
      return takesLabels("", user.name?.name ?? "", tables) !== false;
    case "Assignment":
      return isInSelect || holdsLabels(user.target);
    case "Call": {
      const { callee, args } = user;
      if (callee.kind !== "Dot") return false;
      if (/^(append|extend)$/.test(callee.name)) return holdsLabels(callee.object);
      return /^(get|pop|setdefault)$/.test(callee.name) && holdsLabels(args[0]);
    }
    default:
      return false;
  }
}

/** Gives `deps` for each of `deps`, `"deps"` and `kwargs["deps"]`. */
function nameOf(variable: Argument | undefined): string {
  if (variable?.kind === "Index") return nameOf(variable.index);
  if (variable?.kind === "Identifier") return variable.name;
  return variable?.kind === "String" ? variable.value : "";
}

function passesOn(node: Node): boolean {
  if (node.kind === "Binary")
    return node.operators.every((operator) => operator === "+" || operator === "or") && !isBuiltString(node);
  return (
    ["List", "Dict", "Entry", "Paren", "Conditional"].includes(node.kind) || calledName(node) === "select"
  );
}
